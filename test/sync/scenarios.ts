// The Families-to-Persons scenarios of Benchmarx (github.com/eMoflon/benchmarx), as edit scripts of our own.
// Each `reach` names the suite's expected files for that point.

import type { Editor, Pair } from './families';

export interface Stage {
  pair: Pair;
  reach(families: string, persons: string): void;
}

type Scenarios = Record<string, (stage: Stage) => unknown>;

const SIMPSONS = 'Simpson f:Homer m:Marge s:Bart d:Lisa d:Maggie';
const [ROD, HOMER, BART, SEYMOUR] = [
  'M Flanders, Rod',
  'M Simpson, Homer',
  'M Simpson, Bart',
  'M Skinner, Seymour',
];
const [MARGE, LISA, MAGGIE] = ['F Simpson, Marge', 'F Simpson, Lisa', 'F Simpson, Maggie'];
const SIX = [ROD, HOMER, BART, MARGE, LISA, MAGGIE];
const EIGHT = [ROD, BART, HOMER, BART, BART, MARGE, LISA, MAGGIE];
const DAYS = {
  Rod: '10-01',
  Homer: '01-09',
  Marge: '02-09',
  Lisa: '03-08',
  Maggie: '03-07',
  Seymour: '01-09',
};

function choose(pair: Pair, family: 'existing' | 'new', role: 'parent' | 'child'): Pair {
  pair.options = { preferExistingFamily: family === 'existing', preferParent: role === 'parent' };
  return pair;
}

/** Gives a birthday to those with these first names who have none. Each Bart gets the day that is given. */
function birthdays(names: string, bart = '03-10') {
  return (editor: Editor) => {
    for (const { id, attrs } of editor.model.nodes) {
      const name = String(attrs.name).split(', ')[1];
      const isMeant = name && (names === 'all' || names.includes(name));
      if (isMeant && !attrs.birthday) editor.set(id, 'birthday', `2013-${DAYS[name] ?? bart}`);
    }
  };
}

const bornOn = (editor: Editor, day: string) =>
  editor.model.nodes.find(({ attrs }) => attrs.birthday === `2013-${day}`)!.id;

/** Four families, two of one name, and three Barts who differ in their birthdays only. */
function town({ pair, reach }: Stage): Pair {
  pair
    .source((it) => it.families('Skinner', 'Flanders s:Rod', 'Simpson f:Bart'))
    .target(birthdays('all', '03-09'));
  pair.source((it) => it.families(SIMPSONS)).target(birthdays('all'));
  pair.source((it) => it.members('Simpson#2', 's:Bart')).target(birthdays('Bart', '03-11'));
  reach('Pre_IncrFwdFamily', 'Pre_IncrFwdPerson');
  return pair;
}

function couple({ pair, reach }: Stage): Pair {
  choose(pair, 'existing', 'parent')
    .target((it) => it.persons(HOMER, MAGGIE))
    .target(birthdays('all'));
  reach('Pre_IncrBwdFamily', 'Pre_IncrBwdPerson');
  return pair;
}

function neighbours({ pair, reach }: Stage): Pair {
  pair.source((it) => it.families(SIMPSONS, 'Flanders f:Ned m:Maude s:Rod s:Todd')).target(birthdays('Lisa'));
  reach('Pre_ConflictFamily', 'Pre_ConflictPersons');
  return pair;
}

const forward =
  (texts: string[], families: string, persons: string) =>
  ({ pair, reach }: Stage) => {
    pair.source((it) => it.families(...texts));
    reach(families, persons);
  };

const backward =
  (
    family: 'existing' | 'new',
    role: 'parent' | 'child',
    texts: string[],
    families: string,
    persons: string,
  ) =>
  ({ pair, reach }: Stage) => {
    choose(pair, family, role).target((it) => it.persons(...texts));
    reach(families, persons);
  };

/** Edits the town, one side after the other. */
const inTown = (expected: string, edit: (pair: Pair) => unknown) => (stage: Stage) => {
  edit(town(stage));
  stage.reach(`Family${expected}`, `Person${expected}`);
};

const twins = forward([`${SIMPSONS} s:Bart`], 'FamilyWithDuplicateMember', 'PersonWithSameName');
const parents = backward(
  'existing',
  'parent',
  [ROD, HOMER, MARGE],
  'FamilyWithParentsOnly',
  'PersonsMultiDeterministic',
);

function twoSeymours(stage: Stage): void {
  const pair = couple(stage);
  for (const step of [1, 2]) {
    pair.target((it) => it.persons(SEYMOUR));
    stage.reach(`FamilyAfterBwdInsertion${step}`, `PersonAfterBwdInsertion${step}`);
  }
}

export const CLASSIC: Scenarios = {
  'batch forward: empty registers': ({ reach }) => reach('RootElementFamilies', 'RootElementPersons'),
  'batch forward: rename an empty family': (stage) => {
    forward(['Simpson'], 'Pre_NameChangeFamilyEmpty', 'Pre_NameChangePersonEmpty')(stage);
    stage.pair.source((it) => it.rename('Simpson', 'Bouvier'));
    stage.reach('NameChangeFamilyEmpty', 'NameChangePersonEmpty');
  },
  'batch forward: one family': forward(['Skinner'], 'OneFamily', 'PersonsForOneFamily'),
  'batch forward: one member': forward(
    ['Flanders s:Rod'],
    'OneFamilyWithOneFamilyMemberSon',
    'PersonOneMaleMember',
  ),
  'batch forward: many members': forward(
    ['Flanders s:Rod', SIMPSONS],
    'NewFamilyWithMembers',
    'PersonsMulti',
  ),
  'batch forward: families of one name': forward(
    [SIMPSONS, 'Simpson f:Bart'],
    'FamiliesWithSameName',
    'PersonWithSameName',
  ),
  'batch forward: members of one name': twins,

  'batch backward, existing and parent: one': backward(
    'existing',
    'parent',
    [ROD],
    'OneFamilyWithOneFamilyMember',
    'PersonOneMaleMember',
  ),
  'batch backward, existing and parent: many': parents,
  'batch backward, existing and child: one': backward(
    'existing',
    'child',
    [ROD],
    'OneFamilyWithOneFamilyMemberSon',
    'PersonOneMaleMember',
  ),
  'batch backward, existing and child: many': backward(
    'existing',
    'child',
    SIX,
    'FamiliesWithChildrenOnly',
    'PersonsMulti',
  ),
  'batch backward, existing and child: namesakes': backward(
    'existing',
    'child',
    EIGHT,
    'FamilyWithDuplicateChildrenOnly',
    'PersonsDuplicateMulti',
  ),
  'batch backward, new and parent: one': backward(
    'new',
    'parent',
    [ROD],
    'OneFamilyWithOneFamilyMember',
    'PersonOneMaleMember',
  ),
  'batch backward, new and parent: many': backward(
    'new',
    'parent',
    SIX,
    'MultiFamiliesParents',
    'PersonsMulti',
  ),
  'batch backward, new and parent: namesakes': backward(
    'new',
    'parent',
    EIGHT,
    'MultiFamiliesWithDuplicateNamesParents',
    'PersonsDuplicateMulti',
  ),
  'batch backward, new and child: one': backward(
    'new',
    'child',
    [ROD],
    'OneFamilyWithOneFamilyMemberSon',
    'PersonOneMaleMember',
  ),
  'batch backward, new and child: many': backward(
    'new',
    'child',
    SIX,
    'MultiFamiliesChildren',
    'PersonsMulti',
  ),
  'batch backward, new and child: namesakes': backward(
    'new',
    'child',
    EIGHT,
    'MultiFamiliesWithDuplicateNamesChildren',
    'PersonsDuplicateMulti',
  ),

  'incremental forward: inserts': inTown('AfterInsertion', (pair) =>
    pair.source((it) => it.members('Flanders', 'f:Ned', 'm:Maude', 's:Todd')),
  ),
  'incremental forward: deletions': ({ pair, reach }) => {
    pair.source((it) => it.families('Skinner', 'Flanders s:Rod', 'Simpson f:Bart'));
    pair.source((it) => it.families(SIMPSONS)).target(birthdays('all'));
    reach('Pre_IncrFwdFamilyForDeletion', 'Pre_IncrFwdPersonForDeletion');
    pair.source((it) => it.members('Simpson#2', 's:Bart')).source((it) => it.delete('Simpson#2/Bart'));
    reach('FamilyAfterDeletion', 'PersonAfterDeletion');
  },
  'incremental forward: rename': inTown('AfterRename', (pair) =>
    pair.source((it) => it.rename('Simpson#2', 'Bouvier')),
  ),
  'incremental forward: move': inTown('AfterMove', (pair) =>
    pair.source((it) => it.move('Lisa', 'Flanders', 'mother').move('Marge', 'Skinner', 'mother')),
  ),
  'incremental forward: mixed': inTown('AfterMixed', (pair) =>
    pair.source((it) => it.delete('Homer')).source((it) => it.members('Simpson#2', 'f:Homer')),
  ),
  'incremental forward: move with a new role': inTown('AfterMoveRoleChange', (pair) =>
    pair.source((it) => it.move('Maggie', 'Flanders', 'sons')),
  ),
  'incremental forward: stability': (stage) => {
    twins(stage);
    stage.pair.sync({});
    stage.reach('FamilyWithDuplicateMember', 'PersonWithSameName');
  },
  'incremental forward: hippocraticness': (stage) => {
    twins(stage);
    forward(['Van Houten'], 'FamilyWithDuplicateMember2', 'PersonWithSameName')(stage);
  },

  'incremental backward: inserts, fixed options': twoSeymours,
  'incremental backward: inserts, changing options': (stage) => {
    twoSeymours(stage);
    const files = (step: number) =>
      [`FamilyAfterBwdInsertion${step}`, `PersonAfterBwdInsertion${step}`] as const;
    backward('new', 'parent', [SEYMOUR], ...files(3))(stage);
    backward('new', 'child', [SEYMOUR], ...files(4))(stage);
    backward('existing', 'parent', [SEYMOUR], ...files(5))(stage);
    backward('existing', 'child', [BART, LISA], ...files(6))(stage);
  },
  'incremental backward: deletions': ({ pair, reach }) => {
    choose(pair, 'existing', 'parent').target((it) => it.persons(HOMER));
    choose(pair, 'existing', 'child')
      .target((it) => it.persons(MAGGIE))
      .target(birthdays('all'));
    reach('Pre_IncrBwdFamilyFatherChild', 'Pre_IncrBwdPerson');
    pair.target((it) => it.delete('Simpson, Homer')).target((it) => it.delete('Simpson, Maggie'));
    reach('FamilyAfterBwdDeletion', 'PersonAfterBwdDeletion');
  },
  'incremental backward: renames': ({ pair, reach }) => {
    choose(pair, 'existing', 'child').target((it) => it.persons(ROD));
    choose(pair, 'new', 'parent').target((it) => it.persons(HOMER));
    choose(pair, 'existing', 'parent').target((it) => it.persons(MARGE, BART));
    pair.target((it) => it.persons(LISA, MAGGIE)).target(birthdays('all'));
    pair.target((it) => it.persons(BART)).target(birthdays('Bart', '03-11'));
    choose(pair, 'new', 'parent')
      .target((it) => it.persons(BART))
      .target(birthdays('Bart', '03-09'));
    reach('Pre_IncrBwdFamilyRenameDynamic', 'Pre_IncrBwdPersonRenameDynamic');
    pair.target((it) => it.rename(bornOn(it, '03-10'), 'Simpson, Bartholomew'));
    choose(pair, 'existing', 'parent').target((it) => it.rename(bornOn(it, '03-11'), 'Skinner, Seymour'));
    choose(pair, 'existing', 'child').target((it) => it.rename(bornOn(it, '03-09'), 'Flanders, Todd'));
    choose(pair, 'new', 'child').target((it) => it.rename('Simpson, Lisa', 'Flanders, Lisa'));
    choose(pair, 'new', 'parent').target((it) => it.rename('Simpson, Marge', 'Flanders, Maude'));
    reach('FamilyAfterBwdIncrRenameDynamic', 'PersonAfterBwdIncrRenameDynamic');
  },
  'incremental backward: mixed': (stage) => {
    choose(couple(stage), 'existing', 'child').target((it) => it.delete('Simpson, Homer').persons(HOMER));
    stage.reach('FamilyAfterBwdMixed', 'PersonAfterBwdMixed');
  },
  'incremental backward: order of inserts': (stage) => {
    choose(stage.pair, 'existing', 'child')
      .target((it) => it.persons(MAGGIE))
      .target(birthdays('all'));
    stage.reach('Pre_IncrBwdOpFamily', 'Pre_IncrBwdOpPerson');
    choose(stage.pair, 'existing', 'parent').target((it) =>
      it.persons(MARGE, LISA, HOMER, BART, MAGGIE, LISA),
    );
    backward('new', 'parent', [LISA], 'FamilyAfterIncrOp', 'PersonAfterIncrOp')(stage);
  },
  'incremental backward: stability': (stage) => {
    parents(stage);
    stage.pair.sync({});
    stage.reach('FamilyWithParentsOnly', 'PersonsMultiDeterministic');
  },
  'incremental backward: hippocraticness': (stage) => {
    parents(stage);
    stage.pair.target((it) =>
      [ROD, HOMER, MARGE].map((text) => it.set(text.slice(2), 'birthday', '2013-03-09')),
    );
    stage.reach('FamilyWithParentsOnly', 'PersonsMultiDeterministic2');
  },
};

export const ROUND_TRIP: Scenarios = {
  edit: inTown('AfterRoundtripEdit', (pair) =>
    pair
      .target((it) => it.rename('Simpson, Homer', 'Simpson, HomerX'))
      .source((it) => it.rename('Flanders', 'Bouvier')),
  ),
  add: inTown('AfterRoundtripAdd', (pair) =>
    choose(pair, 'existing', 'child')
      .target((it) => it.persons(SEYMOUR))
      .source((it) => it.members('Flanders', 's:Todd')),
  ),
  delete: inTown('AfterRoundtripDelete', (pair) =>
    pair.target((it) => it.delete('Simpson, Marge')).source((it) => it.delete('Rod')),
  ),
};

type Edits = (editor: Editor) => unknown;

const creating =
  (number: number, role: 'parent' | 'child', family: string, persons: string[]) =>
  ({ pair, reach }: Stage) => {
    choose(pair, 'existing', role).sync({
      source: (it) => it.families(family),
      target: (it) => birthdays('all')(it.persons(...persons)),
    });
    reach(`FamilyAfterBasicConcurrentEdit${number}`, `PersonsAfterBasicConcurrentEdit${number}`);
  };

const together = (expected: string, source: Edits, target: Edits) => (stage: Stage) => {
  town(stage).sync({ source, target });
  stage.reach(`FamiliesAfterConcSync${expected}`, `PersonsAfterConcSync${expected}`);
};

/** The suite accepts several outcomes. The conflict must be reported, and each preference must give one of them. */
const clashing =
  (name: string, outcomes: { source: number; target: number }, source: Edits, target: Edits) =>
  (stage: Stage) => {
    const pair = choose(neighbours(stage), name === 'MoveRename' ? 'new' : 'existing', 'child');
    const { state } = pair;
    if (pair.attempt({ source, target }).conflicts.length !== 1)
      throw new Error('There should be one conflict.');
    for (const prefer of ['source', 'target'] as const) {
      pair.state = state;
      pair.sync({ source, target }, { prefer });
      stage.reach(
        `Post_${name}ConflictFamily_${outcomes[prefer]}`,
        `Post_${name}ConflictPersons_${outcomes[prefer]}`,
      );
    }
  };

const moveLisa: Edits = (it) => it.move('Lisa', 'Flanders', 'daughters');
const renameLisa =
  (name: string): Edits =>
  (it) =>
    it.rename('Simpson, Lisa', name);
const deleteHomer: Edits = (it) => it.delete('Homer');

export const CONCURRENT: Scenarios = {
  'creating: another member of the family': creating(1, 'parent', 'Simpson f:Homer', [BART]),
  'creating: the same member': creating(2, 'parent', 'Simpson f:Homer', [HOMER]),
  'creating: another family': creating(3, 'parent', 'Simpson f:Homer', [SEYMOUR]),
  'creating: combined': creating(4, 'child', 'Simpson f:Homer s:Bart', [HOMER, SEYMOUR]),
  'deleting: the same': together('MatchingDeletion', deleteHomer, (it) => it.delete('Simpson, Homer')),
  'deleting: different ones': together('NonMatchingDeletion', deleteHomer, (it) =>
    it.delete('Simpson, Maggie'),
  ),
  'deleting: combined': together(
    'CombinedCases',
    (it) => it.delete('Homer').delete('Rod'),
    (it) => it.delete('Simpson, Homer').delete('Simpson, Maggie'),
  ),
  'mixed: delete and create': together(
    'CombinedNonMonotonicCases',
    (it) => it.delete('Homer').members('Flanders', 'f:Ned'),
    (it) => it.delete('Simpson, Marge').delete('Simpson, Homer'),
  ),
  'mixed: delete and rename': together(
    'CombinedNonMonotonicRenameDelete',
    deleteHomer,
    renameLisa('Simpson, Marie'),
  ),
  'conflict: move and delete': clashing('MoveDelete', { source: 3, target: 2 }, moveLisa, (it) =>
    it.delete('Simpson, Lisa'),
  ),
  'conflict: move and rename': clashing(
    'MoveRename',
    { source: 2, target: 1 },
    moveLisa,
    renameLisa('Van Houten, Lisa'),
  ),
  'conflict: delete and rename': clashing(
    'DeleteRename',
    { source: 2, target: 1 },
    (it) => it.delete('Lisa'),
    renameLisa('Simpson, Marie'),
  ),
  'conflict: rename and rename': clashing(
    'RenameRename',
    { source: 1, target: 2 },
    (it) => it.rename('Lisa', 'Mary'),
    renameLisa('Simpson, Marie'),
  ),
};
