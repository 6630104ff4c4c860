import type { Model } from '../model.ts';
import { UNSUBSCRIBER } from '../shapes.ts';

const PACKAGES = ['firebase', '@firebase/*', 'firebase-admin', '@google-cloud/firestore', '@react-native-firebase/*'];
const LISTENERS = ['onSnapshot', 'onAuthStateChanged', 'onIdTokenChanged'];
const FUNCTIONS = { name: LISTENERS, from: PACKAGES, imported: true };
const METHODS = { name: LISTENERS, from: PACKAGES, through: '*' };

export const firebase: Model = {
  name: 'firebase',
  reference: 'https://firebase.google.com/docs/firestore/query-data/listen#detach_a_listener',
  handles: [
    { api: FUNCTIONS, ...UNSUBSCRIBER, callback: 1 },
    { api: METHODS, when: { callback: 0 }, ...UNSUBSCRIBER, callback: 0 },
    // Options may come first, and an observer may stand for the callback.
    { api: METHODS, ...UNSUBSCRIBER },
    // `off` with the same query ends these too, so that dropping the result is no fault.
    {
      api: { name: ['onValue', 'onChildAdded', 'onChildChanged', 'onChildMoved', 'onChildRemoved'], from: PACKAGES },
      ...UNSUBSCRIBER,
      callback: 1,
      transient: true,
    },
  ],
};
