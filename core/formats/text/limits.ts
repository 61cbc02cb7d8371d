/** The largest model file, in bytes. A JavaScript string cannot be much more than twice as long. */
export const MOST_BYTES = 256 * 2 ** 20;

/** How deep XML elements may be nested. */
export const MOST_XML_DEPTH = 100_000;

/** How deep JSON may be nested. A model needs five levels. */
export const MOST_JSON_DEPTH = 100;

/** How many problems of one file are listed. The rest are counted. */
export const MOST_PROBLEMS = 100;
