export { ExportedHistory, type ExportedVersion } from './read';
export { writeExport, type ExportedGrammar } from './write';
