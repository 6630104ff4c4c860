import { CLAIMS } from './claims.ts';
import { itJudges } from './workspace.ts';

const installed = CLAIMS.filter((claim) => !claim.uninstalled);

describe('libraries, with their types', () => itJudges(installed, true));
