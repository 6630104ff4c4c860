// Small programs: a kind of resource, in a kind of owner, at one of the places where it can be acquired.
import { RESOURCES } from './resources.ts';

/** Each wraps the statements that acquire, and says whether they run as the owner starts or each time it is poked. */
const PLACEMENTS = {
  'set-up': { wrap: (code) => code },
  handler: { wrap: (code) => code, isPoked: true },
  branch: { wrap: (code) => `if (flags.on) {\n${code}\n}` },
  loop: { wrap: (code) => `for (let round = 0; round < flags.rounds; round++) {\n${code}\n}` },
  'after await': { wrap: (code, guard) => `void (async () => {\nawait Promise.resolve();\n${guard}\n${code}\n})();` },
  'called twice': { wrap: (code) => `const begin = () => {\n${code}\n};\nbegin();\nbegin();` },
  'released and made again': { wrap: (code) => code, isPoked: true, renews: true },
};

const functionOwner = (write) => ({ state: 'state', write });

/**
 * Each exports a `Subject`. `state` is an object of the owner's own, which the callbacks use. `end` is undefined where
 * the owner is to have no teardown written.
 */
const OWNERS = {
  class: {
    state: 'this.state',
    write: ({ state, start, poke, end = '' }) =>
      `export class Subject {\nstate = ${state};\nconstructor() {\n${start}\n}\npoke() {\n${poke}\n}\ndispose() {\nhit(-1);\n${end}\n}\n}`,
  },
  closure: functionOwner(
    ({ state, start, poke, end = '' }) =>
      `export function Subject() {\nconst state = ${state};\n${start}\nreturn {\npoke() {\n${poke}\n},\ndispose() {\nhit(-1);\n${end}\n},\n};\n}`,
  ),
  promise: {
    ...functionOwner(
      ({ state, start, end = '' }) =>
        `export function Subject() {\nreturn new Promise((resolve) => {\nconst state = ${state};\nconst finish = () => {\n${end}\n};\n${start}\n});\n}`,
    ),
    hasNoHandler: true,
    settles: true,
  },
  react: functionOwner(
    ({ state, start, poke, end }) =>
      `import { createElement, useEffect, useState } from 'react';\nexport function Subject() {\nconst [state] = useState(() => (${state}));\n` +
      `useEffect(() => {\n${start}\n${end === undefined ? '' : `return () => {\n${end}\n};`}\n}, [state]);\n` +
      `const poke = () => {\n${poke}\n};\nreturn createElement('button', { onClick: poke });\n}`,
  ),
  'vue setup': functionOwner(
    ({ state, start, poke, end }) =>
      `import { defineComponent, h, onMounted${end === undefined ? '' : ', onUnmounted'} } from 'vue';\nexport const Subject = defineComponent({\nsetup() {\nconst state = ${state};\n` +
      `onMounted(() => {\n${start}\n});\n${end === undefined ? '' : `onUnmounted(() => {\n${end}\n});`}\n` +
      `const poke = () => {\n${poke}\n};\nreturn () => h('button', { onClick: poke });\n},\n});`,
  ),
  'vue options': {
    state: 'this.state',
    write: ({ state, start, poke, end }) =>
      `import { defineComponent, h } from 'vue';\nexport const Subject = defineComponent({\ndata: () => ({ state: ${state} }),\n` +
      `mounted() {\n${start}\n},\n${end === undefined ? '' : `beforeUnmount() {\n${end}\n},`}\n` +
      `methods: {\npoke() {\n${poke}\n},\n},\nrender() {\nreturn h('button', { onClick: () => this.poke() });\n},\n});`,
  },
  lit: {
    state: 'this.state',
    write: ({ state, start, poke, end }) =>
      `import { LitElement } from 'lit';\nexport class Subject extends LitElement {\nstate = ${state};\n` +
      `connectedCallback() {\nsuper.connectedCallback();\n${start}\n}\npoke() {\n${poke}\n}\n` +
      `${end === undefined ? '' : `disconnectedCallback() {\nsuper.disconnectedCallback();\n${end}\n}`}\n}`,
  },
  angular: {
    state: 'this.state',
    write: ({ state, start, poke, end }) =>
      `import { Component } from '@angular/core';\n@Component({ selector: 'app-subject', template: '' })\n` +
      `export class Subject {\nstate = ${state};\nngOnInit() {\n${start}\n}\npoke() {\n${poke}\n}\n` +
      `${end === undefined ? '' : `ngOnDestroy() {\n${end}\n}`}\n}`,
  },
  svelte: functionOwner(
    ({ state, start, poke, end }) =>
      `import { onMount${end === undefined ? '' : ', onDestroy'} } from 'svelte';\nconst state = ${state};\n` +
      `onMount(() => {\n${start}\n});\n${end === undefined ? '' : `onDestroy(() => {\n${end}\n});`}\n` +
      `const poke = () => {\n${poke}\n};`,
  ),
};

/** `leaky` has no teardown, `forgetful` one that misses it, and `correct` one that releases it. */
const VARIANTS = ['leaky', 'forgetful', 'correct'];
const CALLBACKS = ['inline', 'named'];
const LANGUAGES = ['ts', 'js'];

export function placedPrograms() {
  const axes = {
    resource: Object.keys(RESOURCES),
    owner: Object.keys(OWNERS),
    placement: Object.keys(PLACEMENTS),
    variant: VARIANTS,
    callback: CALLBACKS,
    language: LANGUAGES,
  };
  return Object.entries(axes)
    .reduce((made, [axis, values]) => made.flatMap((it) => values.map((value) => ({ ...it, [axis]: value }))), [{}])
    .filter(({ owner, placement }) => !(OWNERS[owner].hasNoHandler && PLACEMENTS[placement].isPoked))
    .filter(
      ({ variant, callback, placement }) =>
        callback === 'named' || (variant !== 'correct' && !PLACEMENTS[placement].renews),
    )
    .map((it) => ({ name: nameOf(it), owner: it.owner, language: it.language, text: textOf(it) }));
}

function nameOf({ resource, owner, placement, variant, callback, language }) {
  return `${variant} ${resource} in ${owner}, ${placement} (${callback}, ${language})`;
}

/** The statements that acquire. Where the program has to release it too, they leave a function for that in `stops`. */
function acquiring({ resource, owner, placement, variant, callback }) {
  const { add, remove, end } = RESOURCES[resource];
  const { state, settles } = OWNERS[owner];
  const { renews } = PLACEMENTS[placement];
  const work = settles
    ? `() => {\nhit(${state}.id);\nif (!flags.settles) return;\nfinish();\nresolve(0);\n}`
    : `() => hit(${state}.id)`;
  if (callback === 'inline') return `${add(work)};`;
  const named = `const react = ${work};`;
  if (variant !== 'correct' && !renews) return `${named}\n${add('react')};`;
  const kept = remove
    ? `${add('react')};\n${state}.stops.push(() => ${remove('react')});`
    : `const handle = ${add('react')};\n${state}.stops.push(() => ${end('handle')});`;
  return `${renews ? draining(state) : ''}\n${named}\n${kept}`;
}

function draining(state) {
  return `for (const stop of ${state}.stops.splice(0)) stop();`;
}

function textOf(program) {
  const { owner, placement, variant, language } = program;
  const { state, write } = OWNERS[owner];
  const { wrap, isPoked } = PLACEMENTS[placement];
  const code = wrap(acquiring(program), variant === 'correct' ? `if (${state}.hasEnded) return;` : '');
  const idle = `hit(${state}.id + 1);`;
  const ends = {
    leaky: undefined,
    forgetful: `hit(${state}.id + 2);`,
    correct: `${state}.hasEnded = true;\n${draining(state)}`,
  };
  const stops = language === 'ts' ? '[] as (() => unknown)[]' : '[]';
  const body = write({
    state: `{ id: 1, hasEnded: false, stops: ${stops} }`,
    start: isPoked ? idle : code,
    poke: isPoked ? code : idle,
    end: ends[variant],
  });
  const script = `import { bus, flags, hit, onTick, ticks } from './world';\n${body}\n`;
  if (owner !== 'svelte') return script;
  return `<script lang="${language}">\n${script}</script>\n<button onclick={poke}>Poke</button>\n`;
}
