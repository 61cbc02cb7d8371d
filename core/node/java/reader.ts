import type { FileHistory } from '../../formats/file-history';
import { JavaReader } from '../../formats/java/reader';
import type { Contents, ModelReader } from '../../formats/reader';
import type { Metamodel } from '../../model/metamodel';
import { BlobOutlines } from './outlines';

/** A reader of Java files. Without a cache directory, it keeps nothing on disk. */
export function openJavaReader(
  metamodel: Metamodel,
  files: FileHistory,
  contents: Contents,
  options: { cacheDirectory?: string } = {},
): ModelReader {
  return new JavaReader(metamodel, files, new BlobOutlines(contents, options.cacheDirectory));
}
