export { ecoreMetamodel } from './metamodel';
export { writeEcore } from './from-metamodel';
export { readMetamodel } from './to-metamodel';
