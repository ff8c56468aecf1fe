// Starts the bundled command from bytecode that the build saved, which spares a sixth of a small solve.
// V8 sets aside a cache that another version made, and compiles as usual.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

const [bundle, cache] = ['command.cjs', 'command.cache'].map(name => path.join(__dirname, name));
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(`(function (exports, require, module, __filename, __dirname) {${readFileSync(bundle, 'utf8')}\n})`, { filename: bundle, cachedData });
if (!cachedData && process.env.RBF_SAVE_BYTECODE) {
    process.on('exit', () => writeFileSync(cache, script.createCachedData()));
}
script.runInThisContext()({}, require, { exports: {} }, bundle, __dirname);
