/** Thousands of small dots and hairlines, written straight into pixels. Without a GPU a canvas is several times slower at it. */
import { rgb } from "d3";

const sheets = new WeakMap<CanvasRenderingContext2D, { image: ImageData; sheet: OffscreenCanvas }>();

/** It takes the context's own coordinates. Nothing shows until `finish`. */
export class Sketch {
  private readonly image: ImageData;
  private readonly data: Uint8ClampedArray;
  private readonly width: number;
  private readonly height: number;
  private readonly sheet: OffscreenCanvas;
  private readonly scale: number;
  private ink = rgb(0, 0, 0);

  constructor(private readonly context: CanvasRenderingContext2D) {
    const { width, height } = context.canvas;
    const kept = sheets.get(context);
    const fits = kept?.image.width === width && kept.image.height === height;
    const own = fits ? kept : { image: new ImageData(width, height), sheet: new OffscreenCanvas(width, height) };
    sheets.set(context, own);
    own.image.data.fill(0);
    this.image = own.image;
    [this.data, this.width, this.height] = [own.image.data, width, height];
    this.sheet = own.sheet;
    this.scale = context.getTransform().a;
  }

  dip(colour: string, opacity: number): void {
    this.ink = rgb(colour).copy({ opacity });
  }

  dot(atX: number, atY: number, radius: number): void {
    const x = atX * this.scale - 0.5;
    const y = atY * this.scale - 0.5;
    const reach = radius * this.scale + 0.5;
    for (let row = Math.ceil(y - reach); row < y + reach; row++)
      for (let column = Math.ceil(x - reach); column < x + reach; column++)
        this.blend(column, row, reach - Math.sqrt((column - x) ** 2 + (row - y) ** 2));
  }

  /** Steps along its longer side, and shades each pixel across it by its distance. */
  line(fromX: number, fromY: number, toX: number, toY: number): void {
    const steep = Math.abs(toY - fromY) > Math.abs(toX - fromX);
    const start = (steep ? fromY : fromX) * this.scale - 0.5;
    const end = (steep ? toY : toX) * this.scale - 0.5;
    const side = (steep ? fromX : fromY) * this.scale - 0.5;
    const slope = steep ? (toX - fromX) / (toY - fromY) : (toY - fromY) / (toX - fromX);
    const reach = (this.scale * Math.sqrt(1 + slope * slope) + 1) / 2;
    const last = Math.min(Math.max(start, end), steep ? this.height : this.width);
    for (let along = Math.max(Math.ceil(Math.min(start, end)), 0); along < last; along++) {
      const centre = side + slope * (along - start);
      for (let across = Math.ceil(centre - reach); across < centre + reach; across++)
        this.blend(steep ? across : along, steep ? along : across, reach - Math.abs(across - centre));
    }
  }

  finish(): void {
    this.sheet.getContext("2d")?.putImageData(this.image, 0, 0);
    this.context.save();
    this.context.resetTransform();
    this.context.globalAlpha = 1;
    this.context.drawImage(this.sheet, 0, 0);
    this.context.restore();
  }

  private blend(column: number, row: number, cover: number): void {
    const { ink, data, width, height } = this;
    if (cover <= 0 || column < 0 || row < 0 || column >= width || row >= height) return;
    const at = 4 * (row * width + column);
    const added = 255 * ink.opacity * Math.min(cover, 1);
    const alpha = added + data[at + 3] * (1 - added / 255);
    const share = added / alpha;
    data[at] += share * (ink.r - data[at]);
    data[at + 1] += share * (ink.g - data[at + 1]);
    data[at + 2] += share * (ink.b - data[at + 2]);
    data[at + 3] = alpha;
  }
}
