// Fits, zooms and pans the picture in its part of the page.

const ZOOM_STEP = 1.25;
const [MIN_ZOOM, MAX_ZOOM] = [0.05, 4];
/** Below this the labels cannot be read, so a tall picture opens at its width, and scrolls. */
const MIN_LEGIBLE_ZOOM = 0.6;
/** How much one notch of the wheel, about 100 pixels, zooms: a step. */
const WHEEL_PIXELS_A_STEP = 100;

/** `opening` and `whole` follow the panel's size. */
type Zoom = 'opening' | 'whole' | number;

export class Viewport {
  private zoom: Zoom = 'opening';
  private scale = 1;

  /** @permanent */
  constructor(private readonly area: HTMLElement) {
    new ResizeObserver(() => this.apply()).observe(area);
    area.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    area.addEventListener('pointermove', ({ buttons, movementX, movementY }) => {
      if (buttons === 1) area.scrollBy(-movementX, -movementY);
    });
  }

  /** Shows a picture. One of the same subject keeps the zoom and the place. */
  show(content: Element, isNew: boolean): void {
    const { scrollLeft, scrollTop } = this.area;
    if (isNew) this.zoom = 'opening';
    this.area.replaceChildren(content);
    this.apply();
    this.area.scrollTo(isNew ? 0 : scrollLeft, isNew ? 0 : scrollTop);
  }

  fit(): void {
    this.zoom = 'whole';
    this.apply();
  }

  /** What is at the point, by default the middle, stays there. */
  zoomBy(steps: number, x = this.area.clientWidth / 2, y = this.area.clientHeight / 2): void {
    const { area, scale: before } = this;
    const [left, top] = [area.scrollLeft + x, area.scrollTop + y];
    this.zoom = Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, before * ZOOM_STEP ** steps));
    this.apply();
    area.scrollTo((left * this.scale) / before - x, (top * this.scale) / before - y);
  }

  private onWheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoomBy(
      -event.deltaY / WHEEL_PIXELS_A_STEP,
      event.clientX - this.area.offsetLeft,
      event.clientY - this.area.offsetTop,
    );
  }

  private apply(): void {
    const picture = this.area.querySelector('svg');
    if (!picture) return;
    const { width, height } = picture.viewBox.baseVal;
    const byWidth = Math.min(1, this.area.clientWidth / width);
    const whole = Math.min(byWidth, this.area.clientHeight / height);
    if (typeof this.zoom === 'number') this.scale = this.zoom;
    else this.scale = this.zoom === 'whole' || whole >= MIN_LEGIBLE_ZOOM ? whole : byWidth;
    picture.setAttribute('width', String(Math.floor(width * this.scale)));
    picture.setAttribute('height', String(Math.floor(height * this.scale)));
  }
}
