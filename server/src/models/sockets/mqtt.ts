import type { Model } from '../model.ts';
import { chained, service } from '../shapes.ts';

export const mqtt: Model = {
  name: 'mqtt',
  reference: 'https://github.com/mqttjs/MQTT.js#api',
  handles: [
    {
      api: { name: ['connect', 'connectAsync'], from: 'mqtt', notOn: 'MqttClient' },
      ...service('client', 'end', 'endAsync'),
      restarts: true,
    },
  ],
  calls: [chained('mqtt', ['connect'])],
};
