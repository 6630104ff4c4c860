import type { Api, CallModel, HandleModel, Names, ScopeModel } from './model.ts';

type Shape = Omit<HandleModel, 'api'>;

/** A subscription that is ended by calling what it returns. */
export const UNSUBSCRIBER = { family: 'subscription', kind: 'subscription', release: { call: true } } as const;

/** The same, made by a method that takes the callback first and keeps it in its object. */
export const SUBSCRIBER_METHOD = { ...UNSUBSCRIBER, source: 'receiver', callback: 0 } as const;

/**
 * A client that holds nothing until `connect` succeeds. A path on which that fails needs no release, so any release
 * settles it.
 */
export function connecting(...methods: string[]): Shape {
  return { ...service('client', ...methods), startedBy: ['connect'], settledBy: methods };
}

/** Scopes for a function whose last argument runs for each request. A path and some middleware may come before it. */
export function requestHandlers(api: Api): ScopeModel[] {
  return [4, 3, 2, 1, 0].map((last) => ({
    id: 'request',
    api,
    when: { argument: last },
    callback: last,
    ownsParameters: true,
  }));
}

/** Something that one task opens and is expected to close. */
export function closable(kind: string, ...methods: string[]): Shape {
  return { kind, release: { methods } };
}

/** A client or server, which start-up code may leave working. */
export function service(kind: string, ...methods: string[]): Shape {
  return { ...closable(kind, ...methods), standing: true };
}

/** Something drawn in an element, which a page may keep for good but a component has to take down. */
export function view(kind: string, ...methods: string[]): Shape {
  return { ...service(kind, ...methods), root: true };
}

/** Methods that return their object, so that a chain of them from `makers` still gives the handle without types. */
export function chained(
  from: Names,
  makers: readonly string[],
  methods: readonly string[] = ['on', 'once'],
): CallModel {
  return { api: { name: methods, from, through: [...makers, ...methods] }, returns: 'receiver' };
}
