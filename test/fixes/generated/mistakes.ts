// Small programs with one mistake, each with the twin that a careful author would write. A fix must act as the twin does.
import { RESOURCES } from './resources.ts';

const ALL = Object.keys(RESOURCES);
const HANDLES = ALL.filter((name) => RESOURCES[name].end);
const REGISTRATIONS = ALL.filter((name) => RESOURCES[name].remove);
const WORK = '() => hit(this.id)';

const subject = ({ head = '', base = '', members = '', start = '', poke = '', end = '' }) =>
  `${head}\nexport class Subject ${base} {\nid = 1;\n${members}\nconstructor() {\n${base && 'super();'}\n${start}\n}\n` +
  `poke() {\n${poke}\n}\ndispose() {\nhit(-1);\n${end}\n}\n}`;
/** A call that each poke starts, and whose failure is noted. */
const task = (code, head = '') =>
  subject({ head, members: `async task() {\n${code}\n}`, poke: 'this.task().catch(() => hit(9));' });
const FAILS = 'await Promise.resolve();\nif (flags.on) throw new Error();';
const holding = ({ add, remove, end }) => ({
  acquire: `const react = () => hit(1);\n${remove ? '' : 'const handle = '}${add('react')};`,
  release: `${remove ? remove('react') : end('handle')};`,
});
const untilEnded = (operators, end) =>
  subject({
    head: "import { Subject as Notifier, switchMap, takeUntil } from 'rxjs';",
    members: 'ended = new Notifier<void>();',
    start: operators.map((it) => `ticks${it && `.pipe(${it})`}.subscribe(${WORK});`).join('\n'),
    end,
  });
const UNTIL = 'takeUntil(this.ended)';
const METHOD = 'react() {\nhit(this.id);\n}';

/**
 * `write` gets a resource of each kind in `of`, and `right(a, b)`, which is `a` in the twin and `b` in the mistake.
 * `permanent` is how many resources are meant to last as long as the program.
 */
const MISTAKES = {
  'controller not aborted': {
    write: (right) =>
      subject({
        members: 'readonly controller = new AbortController();',
        start: `window.addEventListener('resize', ${WORK}, { signal: this.controller.signal });`,
        end: right('this.controller.abort();'),
      }),
  },
  'controller not used': {
    write: (right) =>
      subject({
        members: 'readonly controller = new AbortController();',
        start: `window.addEventListener('resize', ${WORK}${right(', { signal: this.controller.signal }')});`,
        end: 'this.controller.abort();',
      }),
  },
  'receiver not named': {
    write: (right) =>
      subject({
        head: "import { Signal } from '@lumino/signaling';",
        start: `changed.connect(${WORK}${right(', this')});`,
        end: 'Signal.clearData(this);',
      }),
  },
  'collector passed over': {
    of: ALL,
    write: (right, it) =>
      subject({
        head: "import { Subscription } from 'rxjs';",
        members: 'all = new Subscription();',
        start: `${holding(it).acquire}\n${right(`this.all.add(() => {\n${holding(it).release}\n});`)}\nthis.all.add(ticks.subscribe());`,
        end: 'this.all.unsubscribe();',
      }),
  },
  'takeUntil forgotten': { write: (right) => untilEnded([UNTIL, right(UNTIL)], 'this.ended.next();') },
  'takeUntil too early': {
    write: (right) =>
      untilEnded([right(`switchMap(() => ticks), ${UNTIL}`, `${UNTIL}, switchMap(() => ticks)`)], 'this.ended.next();'),
  },
  'notifier silent': { write: (right) => untilEnded([UNTIL], right('this.ended.next();')) },
  'store passed as this': {
    write: (right) =>
      subject({
        head: "import { type Disposable, workspace } from 'vscode';",
        members: 'all: Disposable[] = [];',
        start: `workspace.onDidChangeConfiguration(${WORK}, ${right('this, ')}this.all);`,
        end: 'for (const each of this.all.splice(0)) each.dispose();',
      }),
  },
  'own helper passed over': {
    write: (right) =>
      subject({
        head: "import { type Observable, Subscription } from 'rxjs';",
        members:
          'all = new Subscription();\nsubscribeUntilEnd(source: Observable<void>, react: () => void) {\nthis.all.add(source.subscribe(react));\n}',
        start: `this.subscribeUntilEnd(ticks, ${WORK});\n${right('this.subscribeUntilEnd(ticks, ', 'ticks.subscribe(')}${WORK});`,
        end: 'this.all.unsubscribe();',
      }),
  },
  'second event forgotten': {
    of: REGISTRATIONS,
    write: (right, { add, remove }) =>
      subject({
        members: 'kept: () => void;',
        start: `const react = ${WORK};\nthis.kept = react;\n${add('react').replace(/'\w+'/, "'scroll'")};\n${add('react')};`,
        end: `${remove('this.kept').replace(/'\w+'/, "'scroll'")};\n${right(`${remove('this.kept')};`)}`,
      }),
  },
  'loop never stopped': {
    of: ['timeout', 'frame'],
    write: (right, { add, end }) =>
      subject({
        members: `${right('next: any;')}\nprivate step() {\nhit(this.id);\n${right('this.next = ')}${add('() => this.step()')};\n}`,
        start: 'this.step();',
        end: right(`${end('this.next')};`),
      }),
  },
  'download not revoked': {
    write: (right) =>
      subject({
        poke: `const link = document.createElement('a');\nlink.href = URL.createObjectURL(new Blob());\nlink.click();\n${right('URL.revokeObjectURL(link.href);')}`,
      }),
  },
  'added to the program by each call': {
    permanent: 1,
    write: (right) => {
      const add = `window.addEventListener('resize', () => hit(1));`;
      return subject({
        head: `${right(add)}\nfunction prepare() {\nhit(2);\n${right('', add)}\n}`,
        start: 'prepare();\nticks.subscribe(() => prepare()).unsubscribe();',
        poke: 'for (let round = 0; round < flags.rounds; round++) prepare();',
      });
    },
  },
  'left in a field': {
    of: HANDLES,
    write: (right, { add, end }) =>
      subject({ members: `handle = ${add(WORK)};`, end: right(`${end('this.handle')};`) }),
  },
  'left in an array': {
    of: HANDLES,
    write: (right, { add, end }) =>
      subject({
        members: 'handles: any[] = [];',
        start: `this.handles.push(${add(WORK)});`,
        end: right(`for (const handle of this.handles) ${end('handle')};`),
      }),
  },
  overwritten: {
    of: HANDLES,
    write: (right, { add, end }) =>
      subject({
        members: `handle = ${add(WORK)};`,
        poke: `${right(`${end('this.handle')};`)}\nthis.handle = ${add(WORK)};`,
        end: `${end('this.handle')};`,
      }),
  },
  'added again': {
    of: ['emitter listener'],
    write: (right, { add, remove }) =>
      subject({
        members: `react = ${WORK};`,
        start: `window.addEventListener('resize', this.again);`,
        poke: 'this.again();',
        end: `window.removeEventListener('resize', this.again);\n${remove('this.react')};`,
      }).replace('constructor', `again = () => {\n${right(`${remove('this.react')};`)}\n${add('this.react')};\n};\n$&`),
  },
  'never removed': {
    of: REGISTRATIONS,
    write: (right, { add, remove }) =>
      subject({ members: `react = ${WORK};`, start: `${add('this.react')};`, end: right(`${remove('this.react')};`) }),
  },
  'left when its promise settles': {
    of: REGISTRATIONS,
    owner: 'promise',
    write: (right, { add, remove }) =>
      `export function Subject() {\nreturn new Promise((resolve) => {\nconst react = () => {\nhit(1);\nif (!flags.settles) return;\n` +
      `${right(`${remove('react')};`)}\nresolve(0);\n};\n${add('react')};\n});\n}`,
  },
  'kept by an early exit': {
    write: (right) =>
      subject({
        head:
          `class Call {\ntimer = setInterval(() => hit(2), 10);\ndispose() {\nclearInterval(this.timer);\n}\n}\n` +
          `export function connect() {\nconst call = new Call();\nif (flags.on) {\n${right('call.dispose();')}\nthrow new Error();\n}\nreturn call;\n}`,
        poke: 'try {\nconnect().dispose();\n} catch {\nhit(9);\n}',
      }),
  },
  'removed with another function': {
    of: REGISTRATIONS,
    write: (right, { add, remove }) =>
      subject({
        members: `${METHOD}\n${right('bound = this.react.bind(this);')}`,
        start: `${add(right('this.bound', 'this.react.bind(this)'))};`,
        end: `${remove(right('this.bound', 'this.react.bind(this)'))};`,
      }),
  },
  'removed from another event': {
    of: REGISTRATIONS,
    write: (right, { add, remove }) =>
      subject({
        members: `react = ${WORK};`,
        start: `${add('this.react')};`,
        end: `${remove('this.react').replace(/'\w+'/, right('$&', "'scroll'"))};`,
      }),
  },
  'effect leaves early': {
    of: ALL,
    owner: 'react',
    write: (right, it) =>
      `import { createElement, useEffect } from 'react';\nexport function Subject() {\nuseEffect(() => {\n${holding(it).acquire}\n` +
      `${right('', 'if (flags.on) return;')}\nreturn () => {\n${holding(it).release}\n};\n}, []);\nreturn createElement('button');\n}`,
  },
  'release skipped by a failure': {
    of: ALL,
    write: (right, it) =>
      task(
        `${holding(it).acquire}\n${right(`try {\n${FAILS}\n} finally {\n${holding(it).release}\n}`, `${FAILS}\n${holding(it).release}`)}`,
      ),
  },
  'lease kept by a failure': {
    write: (right) =>
      task(
        `lock.acquire();\n${right(`try {\n${FAILS}\n} finally {\nlock.release();\n}`, `${FAILS}\nlock.release();`)}`,
      ),
  },
  'never closed by its call': {
    write: (right) => task(`${right('using', 'const')} line = openLine();\nawait line.say();`),
  },
  'closed before its result': {
    write: (right) => task(`using line = openLine();\nreturn ${right('await ')}line.say();`),
  },
  'added after the end': {
    of: REGISTRATIONS,
    write: (right, { add, remove }) =>
      subject({
        members: `react = ${WORK};\nisGone = false;\nasync start() {\nawait Promise.resolve();\n${right('if (this.isGone) return;')}\n${add('this.react')};\n}`,
        poke: `${remove('this.react')};\nif (flags.rounds-- === 2) void this.start();`,
        end: `this.isGone = true;\n${remove('this.react')};`,
      }),
  },
  'base teardown skipped': {
    of: HANDLES,
    write: (right, { add, end }) =>
      subject({
        head: `class Base {\nhandle = ${add('() => hit(2)')};\ndispose() {\n${end('this.handle')};\n}\n}`,
        base: 'extends Base',
        end: right('super.dispose();'),
      }),
  },
  'dependent released last': {
    write: (right) =>
      subject({
        head: 'class Guest {\nconstructor(private line: ReturnType<typeof openLine>) {}\ndispose() {\nthis.line.wave();\n}\n}',
        members: 'line = openLine();\nguest = new Guest(this.line);',
        end: right('this.guest.dispose();\nthis.line.dispose();', 'this.line.dispose();\nthis.guest.dispose();'),
      }),
  },
  'method passed on': {
    write: (right) => subject({ members: METHOD, poke: `[0].forEach(${right('() => this.react()', 'this.react')});` }),
  },
  'method taken apart': {
    write: (right) => subject({ members: METHOD, poke: right('this.react();', 'const { react } = this;\nreact();') }),
  },
  'method as a listener': {
    of: REGISTRATIONS,
    write: (right, { add, remove }) =>
      subject({
        members: right(`react = ${WORK};`, METHOD),
        start: `${add('this.react')};`,
        end: `${remove('this.react')};`,
      }),
  },
  'list changed in dispatch': {
    write: (right) =>
      subject({
        members:
          'listeners: (() => void)[] = [];\nsubscribe(listener: () => void) {\nthis.listeners.push(listener);\n' +
          'return () => this.listeners.splice(this.listeners.indexOf(listener), 1);\n}',
        start: `const stop = this.subscribe(() => void stop());\nthis.subscribe(${WORK});`,
        poke: `for (const listener of this.listeners${right('.slice()')}) listener();`,
      }),
  },
  'left in a registry': {
    write: (right) =>
      subject({
        members: 'static all = new Set<Subject>();',
        start: 'Subject.all.add(this);',
        end: `${right('Subject.all.delete(this);')}\nqueueMicrotask(() => hit(Subject.all.size));`,
      }),
  },
};

const IMPORTS = "import { bus, changed, flags, hit, lock, onTick, openLine, ticks } from './world';";

export function mistakenPrograms() {
  return Object.entries(MISTAKES).flatMap(([mistake, { of = [undefined], owner = 'class', permanent = 0, write }]) =>
    of.flatMap((resource) => {
      const textOf = (right) => `${IMPORTS}\n${write(right, RESOURCES[resource])}\n`;
      const twin = textOf((right) => right);
      const name = `${mistake}${resource ? ` (${resource})` : ''}`;
      return [
        { name: `mistake: ${name}`, owner, permanent, language: 'ts', text: textOf((_, wrong = '') => wrong), twin },
        { name: `twin of: ${name}`, owner, permanent, language: 'ts', text: twin },
      ];
    }),
  );
}
