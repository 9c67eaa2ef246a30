import { LruCache } from "../../base/lru-cache.ts";
import type { Size } from "../../math/geometry.ts";
import { imageTrapOf } from "../../scene/image-trap.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Uniforms } from "../../shader/uniforms.ts";
import { NO_TITLE_ASSETS, type TitleAssets } from "../../titles/assets.ts";
import { meanColorOf, type TrapPicture, type TrapSource, type Viewer } from "../../titles/traps/picture.ts";
import { trapSourceOf } from "../../titles/traps/sources.ts";

/** Enough for every layer of a shot to have a picture of its own, or for the two decks of a live set. */
const MAX_TEXTURES = 10;
/** A trilinear fetch is wider than a box filter of its texels' size, so it is given this share of the samples' spacing. */
const FILTER_SHARE = 0.8;

const BLANK: TrapPicture = { width: 1, height: 1, bytes: new Uint8ClampedArray(4), aspect: 1, isTranslucent: false };

interface Slot {
  readonly texture: WebGLTexture;
  picture?: TrapPicture;
  meanColor: readonly number[];
}

/** Keeps the pictures of image traps as mipmapped textures, and gives the kernel its uniforms for them. */
export class TrapTextures {
  /** Grows whenever a scene may have gained another picture, so that a field that was kept for it is out of date. */
  revision = 0;
  readonly #gl: WebGL2RenderingContext;
  readonly #slots: LruCache<TrapSource | undefined, Slot>;
  #assets = NO_TITLE_ASSETS;
  #viewer: Viewer | undefined;
  /** For real-time rendering: each source's picture in this frame, and the last picture that any source gave. */
  readonly #inFrame = new Map<TrapSource, TrapPicture | undefined>();
  #lastGood: readonly [TrapSource | undefined, TrapPicture] = [undefined, BLANK];
  #lastRefused: string | undefined;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#slots = new LruCache(MAX_TEXTURES, ({ texture }) => gl.deleteTexture(texture));
  }

  set assets(assets: TitleAssets) {
    if (assets === this.#assets) return;
    const before = this.#assets;
    this.#assets = assets;
    const hasNewPicture = [...(assets.traps ?? [])].some(([path, source]) => before.traps?.get(path) !== source);
    if (hasNewPicture || [...assets.fonts].some(([path, font]) => before.fonts.get(path) !== font)) this.revision++;
  }

  /**
   * From now on no picture is waited for, and none throws: the last good picture stands in for it. `maxSide` limits the
   * frames of a video or a camera.
   */
  playInRealTime(maxSide: number, onFailure: Viewer["onFailure"]): void {
    this.#viewer = { maxSide, onFailure, onChange: () => void this.revision++ };
  }

  /** A video that plays has one time in each real-time frame, which is the first that is asked for after this call. */
  beginFrame(): void {
    this.#inFrame.clear();
  }

  /** The uniforms of src/features/colorings/trap-image.glsl that no scene has, for so many samples in each pixel. */
  uniformsFor(layered: Scene, size: Size, samples: number): Uniforms | Promise<Uniforms> {
    const scene = imageTrapOf(layered);
    if (!scene) return {};
    if (this.#viewer) return this.#uniformsOf(...this.#readyPicture(scene, this.#viewer), size, samples);
    const source = trapSourceOf(scene.trapImage, this.#assets);
    const picture = source(scene.trapTime) ?? BLANK;
    const uniformsOf = (ready: TrapPicture): Uniforms => this.#uniformsOf(source, ready, size, samples);
    return picture instanceof Promise ? picture.then(uniformsOf) : uniformsOf(picture);
  }

  #uniformsOf(source: TrapSource | undefined, picture: TrapPicture, size: Size, samples: number): Uniforms {
    const { width, height, aspect, isTranslucent } = picture;
    const { texture, meanColor } = this.#slotFor(source, picture);
    return {
      picture: texture,
      meanColor,
      pictureHalfSize: [Math.min(aspect, 1), Math.min(1 / aspect, 1)],
      texelsPerUnit: Math.max(width, height) / 2,
      filterPixels: FILTER_SHARE / Math.sqrt(samples),
      halfViewPixels: Math.min(size.width, size.height) / 2,
      isTranslucent,
      // Each turn of a cycle adds to a translucent colour, so a deep orbit that repeats must go on all the same.
      ...(isTranslucent && { repeatNorm: 0 }),
    };
  }

  #readyPicture({ trapImage, trapTime }: Scene, viewer: Viewer): readonly [TrapSource | undefined, TrapPicture] {
    try {
      const source = trapSourceOf(trapImage, this.#assets);
      const picture = this.#inFrame.get(source) ?? source(trapTime, viewer);
      if (picture instanceof Promise) picture.then(viewer.onChange, viewer.onFailure);
      else if (picture) {
        this.#inFrame.set(source, picture);
        this.#lastGood = [source, picture];
      }
    } catch (error) {
      const refused = JSON.stringify(trapImage);
      if (refused !== this.#lastRefused) viewer.onFailure(error);
      this.#lastRefused = refused;
    }
    return this.#lastGood;
  }

  #slotFor(source: TrapSource | undefined, picture: TrapPicture): Slot {
    const gl = this.#gl;
    const slot = this.#slots.getOrCreate(source, () => ({ texture: gl.createTexture(), meanColor: [] }));
    if (slot.picture === picture) return slot;
    slot.picture = picture;
    slot.meanColor = meanColorOf(picture);
    const { width, height, bytes, isTranslucent } = picture;
    // An sRGB texture is filtered, and its mipmaps are made, in linear light.
    const format = isTranslucent ? gl.RGBA8 : gl.SRGB8_ALPHA8;
    gl.bindTexture(gl.TEXTURE_2D, slot.texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    gl.generateMipmap(gl.TEXTURE_2D);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
    return slot;
  }
}
