import type { FileHistory } from '../formats/file-history';
import type { FileFormat } from '../formats/format';
import { openModelReader } from '../formats/model-files/reader';
import type { Contents, ModelReader } from '../formats/reader';
import type { Metamodel } from '../model/metamodel';

/** Opens a format's own reader, or else that of model files. Without a cache directory, it keeps nothing on disk. */
export async function openReader(
  format: FileFormat | undefined,
  metamodel: Metamodel,
  files: FileHistory,
  contents: Contents,
  cacheDirectory?: string,
): Promise<ModelReader> {
  if (!format?.openReader) return openModelReader(metamodel, files, contents);
  return format.openReader(metamodel, files, {
    contents,
    javaOutlines: async () => new (await import('./java/outlines')).BlobOutlines(contents, cacheDirectory),
  });
}
