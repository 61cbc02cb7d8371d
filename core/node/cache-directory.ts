import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

/** The user's cache folder by the custom of the platform, unless `MVTGG_CACHE_DIR` names another. */
export function defaultCacheDirectory(): string {
  const { MVTGG_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (MVTGG_CACHE_DIR) return resolve(MVTGG_CACHE_DIR);
  if (process.platform === 'win32')
    return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'mvtgg', 'Cache');
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, 'mvtgg');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'mvtgg');
}
