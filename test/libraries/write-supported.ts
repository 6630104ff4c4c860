import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { PAGE, supportedLibraries } from './supported.ts';

writeFileSync(PAGE, supportedLibraries());
execSync('npx oxfmt frameworks.md', { cwd: new URL('.', PAGE), stdio: 'inherit' });
