/** The largest model file, in bytes. A JavaScript string cannot be much more than twice as long. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;

/** How many elements an XML file may have. Many more would not fit into the memory that Node takes by default. */
export const MAX_XML_ELEMENTS = 4_000_000;

/** How deep XML elements may be nested. */
export const MAX_XML_DEPTH = 100_000;

/** How deep JSON may be nested. A model needs five levels. */
export const MAX_JSON_DEPTH = 100;

/** How many problems of one file are listed. The rest are counted. */
export const MAX_PROBLEMS = 100;
