/** Every driver that draws into float textures takes this many at once, and some passes need them. */
export const MIN_FLOAT_ATTACHMENTS = 2;

/**
 * The most RGBA32F textures that one draw can write. That may be fewer than MAX_DRAW_BUFFERS: a phone's GPU also limits
 * the bits of a pixel, and shows it only by calling a framebuffer incomplete.
 */
export function countFloatAttachments(gl: WebGL2RenderingContext): number {
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  const textures = Array.from({ length: gl.getParameter(gl.MAX_DRAW_BUFFERS) }, (_, index) => {
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32F, 1, 1);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0 + index, gl.TEXTURE_2D, texture, 0);
    return texture;
  });
  let count = textures.length;
  while (count > MIN_FLOAT_ATTACHMENTS && gl.checkFramebufferStatus(gl.FRAMEBUFFER) !== gl.FRAMEBUFFER_COMPLETE) {
    count--;
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0 + count, gl.TEXTURE_2D, null, 0);
  }
  gl.deleteFramebuffer(framebuffer);
  for (const texture of textures) gl.deleteTexture(texture);
  return count;
}
