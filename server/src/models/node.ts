import type { Api, Model, Names } from './model.ts';
import { requestHandlers } from './shapes.ts';

const from = (module: string, name: Names): Api => ({ name, from: ['node', module], on: module });
const EMITTER = { removeAll: ['removeAllListeners'], remove: ['off', 'removeListener'], event: 0, callback: 1 };
const KEEPS_OPEN = { disabled: 'autoClose' };
const SERVER: Api = {
  name: ['createServer', 'createSecureServer'],
  from: ['node', 'net', 'http', 'https', 'http2', 'tls'],
};
const ITERATION = '[Symbol.asyncIterator]';
const FILE_MODULES = ['fs', 'graceful-fs', 'fs-extra'];

/** Node.js. Its timers are in the web platform's model. */
export const node: Model = {
  name: 'node',
  listeners: [
    { api: from('fs', 'watchFile'), remove: ['unwatchFile'], event: 0, callback: 1, callbackIsLast: true },
    {
      api: from('diagnostics_channel', 'subscribe'),
      family: 'subscription',
      remove: ['unsubscribe'],
      event: 0,
      callback: 1,
    },
    { api: { name: ['on', 'addListener', 'prependListener'], from: 'node' }, ...EMITTER },
    {
      api: {
        name: ['once', 'prependOnceListener'],
        from: 'node',
        on: [
          'EventEmitter',
          'Process',
          'Socket',
          'Server',
          'Readable*',
          'Writable*',
          'Duplex*',
          'Child*',
          'Worker',
          'Client*',
          'Incoming*',
          'Outgoing*',
          'TLS*',
          'Http2*',
          'ServerHttp2*',
          'Cluster',
          'MessagePort',
          'FSWatcher',
          'ReadStream',
          'WriteStream',
          'Interface',
          'process',
        ],
      },
      ...EMITTER,
      once: true,
    },
  ],
  handles: [
    {
      api: { name: 'setImmediate', from: ['node', 'timers'], notOn: 'timers/promises' },
      family: 'timer',
      kind: 'immediate',
      release: { functions: ['clearImmediate'] },
      callback: 0,
      once: true,
    },
    {
      api: { name: 'open', from: ['node', 'fs'], on: ['fs/promises', 'promises'] },
      kind: 'file handle',
      asynchronous: true,
      release: { methods: ['close', '[Symbol.asyncDispose]'] },
      settledBy: ['createReadStream', 'createWriteStream', 'readLines'],
      unsettledBy: KEEPS_OPEN,
    },
    {
      api: { name: 'opendir', from: ['node', 'fs'], on: ['fs/promises', 'promises'] },
      kind: 'directory handle',
      asynchronous: true,
      release: { methods: ['close', 'closeSync'] },
      settledBy: [ITERATION],
    },
    {
      api: from('fs', 'opendirSync'),
      kind: 'directory handle',
      release: { methods: ['closeSync', 'close'] },
      settledBy: [ITERATION],
    },
    {
      api: from('fs', 'opendir'),
      kind: 'directory handle',
      release: { methods: ['close', 'closeSync'] },
      settledBy: [ITERATION],
      callbackParameter: 1,
    },
    {
      api: { name: 'openSync', from: ['node', ...FILE_MODULES] },
      kind: 'file descriptor',
      release: { functions: ['closeSync', 'close'] },
    },
    {
      api: { name: 'open', from: ['node', ...FILE_MODULES], on: FILE_MODULES },
      kind: 'file descriptor',
      release: { functions: ['close', 'closeSync'] },
      callbackParameter: 1,
    },
    { api: from('fs', 'watch'), kind: 'watcher', release: { methods: ['close'] }, options: 1 },
    {
      api: from('fs', 'createWriteStream'),
      kind: 'stream',
      release: { methods: ['end', 'close', 'destroy'] },
      options: 1,
    },
    {
      api: from('fs', 'createReadStream'),
      kind: 'stream',
      release: { methods: ['destroy', 'close'] },
      options: 1,
      settledBy: ['pipe', 'resume', ITERATION],
      transient: true,
    },
    {
      api: SERVER,
      kind: 'server',
      release: { methods: ['close', '[Symbol.asyncDispose]'] },
      startedBy: ['listen'],
      options: 'any',
    },
    {
      api: {
        name: ['createConnection', 'connect', 'createSocket'],
        from: ['node', 'net', 'tls', 'http2', 'dgram'],
        on: ['net', 'tls', 'http2', 'dgram'],
      },
      kind: 'socket',
      release: { methods: ['destroy', 'end', 'close', 'destroySoon', 'resetAndDestroy'] },
      options: 'any',
      settledBy: ['pipe', ITERATION],
    },
    {
      api: from('child_process', ['spawn', 'fork']),
      kind: 'child process',
      release: { methods: ['kill', 'disconnect', '[Symbol.dispose]'] },
      options: 'any',
      settledBy: ['unref'],
      transient: true,
    },
    {
      api: { name: 'createInterface', from: ['node', 'readline'] },
      kind: 'line reader',
      release: { methods: ['close'] },
      options: 0,
      transient: true,
    },
  ],
  calls: [
    { api: { name: 'nextTick', from: 'node' }, continues: [0] },
    { api: { name: 'pipe', from: 'node' }, when: { disabled: 'end' }, returns: 0 },
    { api: { name: 'pipe', from: 'node' }, owns: [0], returns: 0 },
    { api: { name: 'pipeline', from: ['node', 'stream'] }, when: { disabled: 'end' }, owns: [0] },
    { api: { name: ['toWeb', 'fromWeb'], from: ['node', 'stream'] }, owns: [0] },
    { api: { name: 'compose', from: ['node', 'stream'] }, owns: [0, 1, 2, 3, 4] },
    { api: { name: 'addAbortSignal', from: ['node', 'stream'] }, owns: [1], returns: 1 },
    {
      api: from('fs', ['createReadStream', 'createWriteStream']),
      when: { option: 'fd' },
      unless: KEEPS_OPEN,
      owns: [1],
    },
    { api: { name: 'pipeline', from: ['node', 'stream'] }, owns: [0, 1, 2, 3, 4] },
    {
      api: {
        name: ['listen', 'ref', 'unref', 'refresh'],
        from: ['node', 'net', 'http', 'https', 'http2', 'tls'],
        through: SERVER.name,
      },
      returns: 'receiver',
    },
  ],
  scopes: requestHandlers(SERVER),
  // A child process without the first never started, and one with the second is over.
  vocabulary: { endFlags: ['pid', 'exitCode'] },
};
