import type { Model } from '../model.ts';
import { chained, view } from '../shapes.ts';

const CHAINED = ['setView', 'setZoom', 'fitBounds', 'fitWorld', 'setMaxBounds', 'locate', 'whenReady'];

export const leaflet: Model = {
  name: 'leaflet',
  reference: 'https://leafletjs.com/reference.html#map-remove',
  handles: [{ api: { name: ['map', 'Map'], from: 'leaflet' }, ...view('map', 'remove') }],
  calls: [
    chained('leaflet', ['map', 'Map', ...CHAINED]),
    { api: { name: CHAINED, from: 'leaflet', on: 'Map', through: ['map', 'Map', ...CHAINED] }, returns: 'receiver' },
  ],
};
