import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

const nodeApi = { regex: `^(node:.*|${builtinModules.join('|')}|vscode|.*/node(\\.js)?)$`,
    message: "Only the solver's edges and the extension touch the platform." };
const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names})`, message });
const protocolTypes = [
    folders('language/|solver/(?!protocol\\.js)', 'Of the solver, import only the types of its protocol.'),
    { ...folders('solver/protocol\\.js', 'The protocol is types only.'), allowTypeImports: true },
];
const ofSolver = folders('extension/|language/(?!index\\.js)', "The solver imports only the language's public entry.");

function layer(files, patterns) {
    const portable = patterns.includes(nodeApi) ? ['process', 'Buffer', '__dirname', '__filename', 'require'] : [];
    return { files, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
        'no-restricted-globals': portable.length > 0 ? ['error', ...portable] : 'off' } };
}

export default defineConfig(
    { ignores: ['dist', 'out', '**/generated'] },
    js.configs.recommended,
    typescript.configs.strict,
    { rules: { 'curly': 'error', 'eqeqeq': 'error', 'no-eval': 'error', 'no-undef': 'off', '@typescript-eslint/no-unused-expressions': 'error' } },
    { files: ['**/*.ts'], ignores: ['test/**'], rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] } },
    // The kernels' innermost loops read best on one line.
    { files: ['solver/algebra/wasm/**'], rules: { curly: ['error', 'multi-line'] } },
    layer(['language/**'], [nodeApi, folders('solver/|extension/|views/', 'The language imports nothing from the other folders.')]),
    layer(['solver/**'], [nodeApi, ofSolver, folders('views/|command/|files/|service/', 'The core does not import its edges.')]),
    layer(['solver/{command,files,service}/**'], [ofSolver]),
    layer(['views/**'], [nodeApi, ...protocolTypes, folders('extension/', 'The views serve the command too.')]),
    layer(['extension/**'], protocolTypes),
    layer(['extension/panel/**'], [nodeApi, ...protocolTypes]),
);
