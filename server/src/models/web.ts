import type { Api, Model, Names } from './model.ts';

const dom = (name: Names): Api => ({ name, from: 'dom' });
const method = (name: Names): Api => ({ name, from: 'dom', untyped: true });
const timer = (name: Names): Api => ({ name, from: ['dom', 'node', 'timers'], notOn: 'timers/promises' });
/** The two share one pool of ids, so either function cancels either timer. */
const TIMER_METHODS = ['close', '[Symbol.dispose]'];
const SOCKET_SLOTS = [
  'onmessage',
  'onopen',
  'onclose',
  'onerror',
  'onresize',
  'onscroll',
  'onchange',
  'onkeydown',
  'onmousemove',
  'onmouseup',
];

/** The web platform. */
export const web: Model = {
  name: 'web',
  listeners: [
    {
      api: { name: 'addEventListener', from: ['dom', 'node'] },
      remove: ['removeEventListener'],
      // A media query list's older methods are aliases of these two.
      removedBy: ['removeListener'],
      event: 0,
      callback: 1,
      options: 2,
      ignoresRepeats: true,
    },
    {
      api: { name: 'addListener', from: 'dom' },
      remove: ['removeListener'],
      removedBy: ['removeEventListener'],
      callback: 0,
      ignoresRepeats: true,
    },
    { api: dom('on*'), remove: [], callback: 0, slot: true },
    { api: method(SOCKET_SLOTS), remove: [], callback: 0, slot: true },
  ],
  handles: [
    {
      api: timer('setInterval'),
      family: 'timer',
      kind: 'interval',
      release: { functions: ['clearInterval', 'clearTimeout'], methods: TIMER_METHODS },
      callback: 0,
      delay: 1,
    },
    {
      api: timer('setTimeout'),
      family: 'timer',
      kind: 'timeout',
      release: { functions: ['clearTimeout', 'clearInterval'], methods: TIMER_METHODS },
      callback: 0,
      delay: 1,
      once: true,
    },
    {
      api: method('requestAnimationFrame'),
      family: 'timer',
      kind: 'frame',
      release: { functions: ['cancelAnimationFrame'] },
      callback: 0,
      once: true,
    },
    {
      api: method('requestVideoFrameCallback'),
      family: 'timer',
      kind: 'frame',
      release: { functions: ['cancelVideoFrameCallback'] },
      callback: 0,
      source: 'receiver',
      once: true,
    },
    {
      api: method('requestIdleCallback'),
      family: 'timer',
      kind: 'idle callback',
      release: { functions: ['cancelIdleCallback'] },
      callback: 0,
      once: true,
    },
    {
      api: {
        name: [
          'ResizeObserver',
          'MutationObserver',
          'IntersectionObserver',
          'PerformanceObserver',
          'ReportingObserver',
        ],
        from: ['dom', 'node', 'resize-observer-polyfill', '@juggle/resize-observer'],
        untyped: true,
      },
      kind: 'observer',
      release: { methods: ['disconnect', 'unobserve'] },
      callback: 0,
      ownParameter: 1,
      startedBy: ['observe'],
    },
    {
      api: { name: 'WebSocket', from: ['dom', 'node', 'ws'] },
      kind: 'socket',
      release: { methods: ['close', 'terminate'] },
    },
    {
      api: dom(['EventSource', 'RTCPeerConnection', 'WebTransport']),
      kind: 'connection',
      release: { methods: ['close'] },
    },
    { api: { name: 'BroadcastChannel', from: ['dom', 'node'] }, kind: 'channel', release: { methods: ['close'] } },
    { api: dom(['VideoFrame', 'AudioData']), kind: 'media buffer', release: { methods: ['close'] } },
    {
      api: dom(['VideoEncoder', 'VideoDecoder', 'AudioEncoder', 'AudioDecoder']),
      kind: 'codec',
      release: { methods: ['close'] },
      startedBy: ['configure'],
      standing: true,
    },
    {
      api: { name: 'request', from: ['dom', 'navigator'], on: 'WakeLock', through: 'wakeLock' },
      kind: 'wake lock',
      release: { methods: ['release'] },
      asynchronous: true,
      standing: true,
      lapses: true,
    },
    { api: dom('AudioContext'), kind: 'audio context', release: { methods: ['close'] } },
    {
      api: { name: 'Worker', from: ['dom', 'node', 'worker_threads'] },
      kind: 'worker',
      release: { methods: ['terminate', '[Symbol.asyncDispose]'] },
      settledBy: ['unref'],
    },
    {
      api: method(['getUserMedia', 'getDisplayMedia']),
      kind: 'media stream',
      byElements: true,
      release: { methods: ['stop'] },
    },
    {
      api: { name: 'createObjectURL', from: ['dom', 'node'], untyped: true },
      kind: 'object URL',
      release: { functions: ['revokeObjectURL'] },
    },
    { api: method('watchPosition'), kind: 'position watch', release: { functions: ['clearWatch'] }, callback: 0 },
  ],
  calls: [
    {
      api: method(['createElement', 'createElementNS', 'createDocumentFragment', 'cloneNode', 'attachShadow']),
      returns: 'fresh',
    },
    {
      api: method(['querySelector', 'querySelectorAll', 'getElementById', 'getElementsBy*']),
      returns: 'part',
    },
    { api: method('matchMedia'), returns: 'kept' },
    { api: dom('XMLHttpRequest'), returns: 'pending' },
    { api: method(['appendChild', 'insertBefore']), returns: 0 },
    { api: method(['getTracks', 'getAudioTracks', 'getVideoTracks']), returns: 'copy' },
    { api: { name: 'postMessage', from: ['dom', 'node'] }, transfers: 1, owns: [1, 2] },
    {
      api: { name: ['enqueue', 'write'], from: 'dom', on: ['ReadableStream*', 'TransformStream*', 'WritableStream*'] },
      owns: [0],
    },
    { api: { name: 'structuredClone', from: ['dom', 'node'] }, transfers: 1 },
    {
      api: {
        name: ['json', 'text', 'blob', 'arrayBuffer', 'formData', 'bytes'],
        from: ['dom', 'undici-types'],
        on: ['Body', 'Response', 'BodyMixin'],
      },
      moves: 'receiver',
      movedMembers: ['json', 'text', 'blob', 'arrayBuffer', 'formData', 'bytes', 'clone'],
    },
  ],
  lifecycles: [
    {
      id: 'custom-element',
      base: { name: ['HTMLElement', 'HTML*'], from: ['dom'], untyped: true },
      having: ['connectedCallback', 'disconnectedCallback'],
      phases: [{ begin: ['connectedCallback'], end: ['disconnectedCallback'] }],
      updates: ['attributeChangedCallback', 'updated', 'update', 'render', 'willUpdate'],
      parts: ['shadowRoot', 'renderRoot', 'children', 'firstElementChild', 'querySelector', 'querySelectorAll'],
    },
  ],
  vocabulary: {
    globalObjects: ['window', 'globalThis', 'self', 'global'],
    sharedTypes: ['Window', 'Document'],
    singleEvents: ['WebSocket.open', 'WebSocket.onopen', 'WebSocket.error', 'WebSocket.onerror'],
    sharedMembers: ['ownerDocument', 'defaultView'],
    ancestors: ['closest', 'parentElement', 'parentNode', 'offsetParent', 'getRootNode'],
  },
};
