import type { Model } from './model.ts';

const SUBSCRIPTION = { family: 'listener', kind: 'listener', source: 'receiver' } as const;

export const reactNative: Model = {
  name: 'react-native',
  reference: 'https://reactnative.dev/docs/appstate',
  handles: [
    {
      api: {
        name: ['addEventListener', 'addListener'],
        from: 'react-native',
        through: 'NativeEventEmitter',
        notOn: ['AnimatedValue*', 'AnimatedNode', 'AnimatedInterpolation'],
      },
      ...SUBSCRIPTION,
      release: { methods: ['remove'] },
      // Earlier versions have the first two.
      removedBy: ['removeEventListener', 'removeListener', 'removeAllListeners'],
      event: 0,
      callback: 1,
    },
    {
      api: { name: 'addChangeListener', from: 'react-native' },
      ...SUBSCRIPTION,
      release: { methods: ['remove'] },
      removedBy: ['removeChangeListener'],
      callback: 0,
    },
    {
      api: { name: 'addEventListener', from: '@react-native-community/netinfo' },
      ...SUBSCRIPTION,
      release: { call: true },
      callback: 0,
    },
  ],
  scopes: [
    {
      id: 'react-effect',
      api: { name: 'useFocusEffect', from: ['@react-navigation/*', 'expo-router'] },
      callback: 0,
      returnsCleanup: true,
      repeats: true,
      component: 'react-function',
    },
  ],
  vocabulary: {
    // React Navigation drops a screen's listeners with the screen.
    ownMembers: ['navigation'],
  },
};
