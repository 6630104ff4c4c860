import type { Model } from '../model.ts';
import { view } from '../shapes.ts';

export const swiper: Model = {
  name: 'swiper',
  reference: 'https://swiperjs.com/swiper-api#method-swiper-destroy',
  handles: [{ api: { name: 'Swiper', from: 'swiper' }, ...view('slider', 'destroy') }],
};
