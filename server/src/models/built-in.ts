import { angular } from './angular.ts';
import { common } from './common.ts';
import { conventions } from './conventions.ts';
import { injectors } from './injectors.ts';
import { jquery } from './jquery.ts';
import { language } from './language.ts';
import { LIBRARIES } from './libraries.ts';
import { lit } from './lit.ts';
import { lumino } from './lumino.ts';
import type { Model } from './model.ts';
import { node } from './node.ts';
import { reactNative } from './react-native.ts';
import { react } from './react.ts';
import { rxjs } from './rxjs.ts';
import { solid } from './solid.ts';
import { svelte } from './svelte.ts';
import { three } from './three.ts';
import { vscode } from './vscode.ts';
import { vue } from './vue.ts';
import { web } from './web.ts';

/** Where two models match one call, the earlier wins: the specific come before those that go by shape. */
export const BUILT_IN_MODELS: readonly Model[] = [
  react,
  reactNative,
  solid,
  angular,
  vue,
  svelte,
  lit,
  vscode,
  three,
  jquery,
  ...Object.values(LIBRARIES).flat(),
  common,
  rxjs,
  node,
  web,
  lumino,
  language,
  injectors,
  conventions,
];
