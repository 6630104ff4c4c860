import type { Model } from '../model.ts';
import { chained, view } from '../shapes.ts';

/** MapLibre GL, and Mapbox GL from which it was forked. */
export const maplibre: Model = {
  name: 'maplibre',
  reference: 'https://maplibre.org/maplibre-gl-js/docs/API/classes/Map/#remove',
  handles: [{ api: { name: 'Map', from: ['maplibre-gl', 'mapbox-gl'] }, ...view('map', 'remove') }],
  calls: [chained(['maplibre-gl', 'mapbox-gl'], ['Map'], ['addControl'])],
};
