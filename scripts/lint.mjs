// The linter on all code, and the type checker on the source.
import { generateSources } from './generate.mjs';
import { installPackages } from './install.mjs';
import { runTool } from './run.mjs';

installPackages();
generateSources();
runTool('eslint/bin/eslint.js', ['--max-warnings', '0', '.']);
runTool('typescript/bin/tsc', []);
