/** A subscription that is ended by calling what it returns. */
export const UNSUBSCRIBER = { family: 'subscription', kind: 'subscription', release: { call: true } } as const;
