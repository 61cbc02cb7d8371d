import { expect, onTestFinished } from 'vitest';
import { InputError, verify, Workspace, type LiveHistory, type Overrides } from '../../core';
import type { Files, TestRepository } from '../node/repository';

export async function open({ root }: Pick<TestRepository, 'root'>, overrides: Overrides = {}) {
  const history = await (await Workspace.open(root)).history({ cache: false, ...overrides });
  onTestFinished(() => history.dispose());
  return history;
}

export function versionNames({ transformation }: LiveHistory) {
  const { graph } = transformation.space;
  return graph.list().map((version) => graph.name(version));
}

export function parentsOf(history: LiveHistory, name: string) {
  return history.pipeline.parentsOf(name);
}

/** The names of a version's derived nodes of one type. */
export function derived({ transformation }: LiveHistory, name: string, type = 'Class') {
  const side = transformation.direction === 'forward' ? 'target' : 'source';
  const { nodes } = transformation.project(transformation.space.graph.get(name), side);
  return nodes
    .filter((node) => node.type === type)
    .map(({ attrs }) => attrs.name)
    .sort();
}

export async function expectLawful(history: LiveHistory) {
  expect((await verify(history, { replay: true })).findings).toEqual([]);
}

/** A history that has followed changes must be what a new run gives. */
export async function expectAsNew(history: LiveHistory, repository: TestRepository, overrides?: Overrides) {
  const state = (of: LiveHistory) => {
    const { transformation } = of;
    const entries = versionNames(of).map((name) => {
      const version = transformation.space.graph.get(name);
      const models = (['source', 'target'] as const).map((side) => transformation.project(version, side));
      return [
        name,
        { parents: parentsOf(of, name), info: of.info(version), head: of.head === version, models },
      ];
    });
    return Object.fromEntries(entries);
  };
  expect(state(history)).toEqual(state(await open(repository, overrides)));
}

/** The bad input that some work is refused for. */
export async function refusal(work: Promise<unknown>) {
  const error = await work.then(
    () => expect.fail('It was accepted.'),
    (thrown: unknown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return error;
}

export function ecore(name: string, ...classes: string[]) {
  return `<?xml version="1.0" encoding="UTF-8"?>
<ecore:EPackage xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="${name}" nsURI="urn:${name}" nsPrefix="${name}">
${classes.map((type) => `  <eClassifiers xsi:type="ecore:EClass" name="${type}"/>\n`).join('')}</ecore:EPackage>
`;
}

/** A grammar between two metamodels in files, each with one class of named things. */
export const NOTES: Files = {
  ...Object.fromEntries(
    ['Note', 'Card'].map((type) => [
      `${type}.ecore`,
      ecore(type.toLowerCase(), type).replace(
        `name="${type}"/>`,
        `name="${type}"><eStructuralFeatures xsi:type="ecore:EAttribute" name="name"
           eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/></eClassifiers>`,
      ),
    ]),
  ),
  'notes.tgg': `grammar notes
source "Note.ecore"
target "Card.ecore"
option mark = "!"

rule NoteToCard {
  source { ++ note: Note }
  target { ++ card: Card }
  ++ note <-> card
  where card.name == note.name + mark
}
`,
};

export function things(type: 'Note' | 'Card', ...names: string[]) {
  const prefix = type.toLowerCase();
  return `<xmi:XMI xmlns:xmi="http://www.omg.org/XMI" xmlns:${prefix}="urn:${prefix}">
${names.map((name) => `  <${prefix}:${type} name="${name}"/>\n`).join('')}</xmi:XMI>
`;
}
