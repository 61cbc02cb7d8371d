export { ecoreMetamodel } from './built-in';
export { writeEcore } from './from-metamodel';
export { readMetamodel } from './to-metamodel';
