import type { Api, Model, Names } from './model.ts';

const method = (name: Names): Api => ({ name, from: 'es', untyped: true });
const on = (type: Names, name: Names): Api => ({ name, from: 'es', on: type });

/** Collections, promises, weak references and explicit resource management. */
export const language: Model = {
  name: 'language',
  handles: [
    {
      api: { name: ['DisposableStack', 'AsyncDisposableStack'], from: 'es' },
      kind: 'stack',
      release: { methods: ['dispose', 'disposeAsync', '[Symbol.dispose]', '[Symbol.asyncDispose]', 'move'] },
      store: true,
    },
  ],
  calls: [
    { api: on(['DisposableStack', 'AsyncDisposableStack'], 'use'), owns: [0], returns: 0 },
    { api: on(['DisposableStack', 'AsyncDisposableStack'], 'adopt'), owns: [0, 1], returns: 0 },
    { api: on(['DisposableStack', 'AsyncDisposableStack'], 'defer'), owns: [0] },
    { api: on(['DisposableStack', 'AsyncDisposableStack'], 'move'), moves: 'receiver' },
    { api: on('ArrayBuffer', ['transfer', 'transferToFixedLength']), moves: 'receiver' },
    { api: on('WeakSet', 'add'), weak: 0 },
    { api: on('WeakMap', 'set'), stores: 1, key: 0, weak: 0, returns: 'receiver' },
    { api: { name: 'WeakRef', from: 'es' }, weak: 0 },
    { api: on('FinalizationRegistry', 'register'), weak: 0, heldUntilCollected: 1 },
    { api: method(['push', 'unshift']), stores: 0 },
    { api: on('Set', 'add'), stores: 0, returns: 'receiver' },
    { api: on('Map', 'set'), stores: 1, key: 0, returns: 'receiver' },
    { api: method('splice'), drops: 'inPlace', stores: 2, returns: 'copy' },
    { api: method('shift'), drops: 'inPlace', returns: 'element' },
    { api: method('pop'), drops: 'some', returns: 'element' },
    { api: { name: 'delete', from: 'es' }, drops: 'some' },
    { api: { name: 'clear', from: 'es' }, drops: 'all' },
    { api: { name: ['get', 'at'], from: 'es' }, returns: 'element' },
    { api: method(['find', 'findLast']), each: 0, thisArg: 1, returns: 'element' },
    { api: method('filter'), each: 0, thisArg: 1, returns: 'copy' },
    { api: method(['map', 'flatMap']), each: 0, thisArg: 1, returns: 'fresh' },
    { api: method(['forEach', 'some', 'every', 'findIndex']), each: 0, thisArg: 1 },
    { api: { name: 'reduce', from: 'es' }, invokes: [0] },
    { api: on('ObjectConstructor', ['values', 'freeze']), returns: 'copyOfArgument' },
    { api: on('ObjectConstructor', ['assign', 'defineProperty', 'defineProperties']), owns: [1, 2], returns: 0 },
    { api: on('ArrayConstructor', 'from'), returns: 'copyOfArgument' },
    {
      api: method(['slice', 'concat', 'values', 'reverse', 'toReversed', 'sort', 'toSorted', 'flat']),
      returns: 'copy',
    },
    { api: on('PromiseConstructor', ['resolve', 'all']), returns: 0 },
    // Node's timers can be cleared by their numbers.
    { api: { name: 'Number', from: 'es' }, returns: 0 },
    { api: { name: 'Promise', from: 'es' }, invokes: [0] },
    { api: { name: 'then' }, continues: [0, 1] },
    { api: method(['catch', 'finally']), continues: [0], returns: 'receiver' },
    { api: { name: 'queueMicrotask', from: ['dom', 'node'] }, continues: [0] },
  ],
};
