import type { Metamodel } from '../model/metamodel';
import type { Model } from '../model/model';
import type { Notation } from './notation';
import { ClassNotation, JavaNotation } from './notations/classes';
import { EcoreNotation } from './notations/ecore';
import { GenericNotation } from './notations/generic';
import { SqlNotation } from './notations/sql';
import { PlainReading, type ReadableModel } from './reading';
import { writeDot } from './text/dot';
import { writeMermaid } from './text/mermaid';
import { writePlantUml } from './text/plantuml';
import { textDiagramOf } from './text/text-diagram';

export type DiagramFormat = 'plantuml' | 'mermaid' | 'dot';

const WRITERS = { plantuml: writePlantUml, mermaid: writeMermaid, dot: writeDot };

/** A user's own metamodel may have the name of a built-in one, so the types have to be there too. */
export function notationFor<N>(metamodel: Metamodel | undefined, reading: ReadableModel<N>): Notation<N> {
  const is = (name: string, type: string, reference: string): boolean =>
    metamodel?.name === name && metamodel.type(type)?.references.has(reference) === true;
  if (is('ClassDiagram', 'Class', 'nested')) return new ClassNotation(reading);
  if (is('Java', 'ClassDecl', 'supertype')) return new JavaNotation(reading);
  if (is('Ecore', 'EClass', 'eStructuralFeatures')) return new EcoreNotation(reading);
  if (is('SQL', 'Table', 'foreignKeys')) return new SqlNotation(reading);
  return new GenericNotation(reading);
}

/** A model as the text of a diagram. Without a metamodel, each node is a box and each edge a link. */
export function writeDiagram(model: Model, metamodel: Metamodel | undefined, format: DiagramFormat): string {
  const reading = new PlainReading(model, metamodel);
  return writeBoxes(reading, notationFor(metamodel, reading), model.nodes, format);
}

/** The boxes among some nodes, and the links between them, as the text of a diagram. */
export function writeBoxes<N>(
  reading: ReadableModel<N>,
  notation: Notation<N>,
  nodes: readonly N[],
  format: DiagramFormat,
): string {
  return WRITERS[format](textDiagramOf(reading, notation, nodes));
}
