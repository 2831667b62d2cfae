/** What the WebGL layers share. */
import { DASH } from "../state/measures.ts";
import type { Frame } from "../state/render-state.ts";

export type GL = WebGL2RenderingContext;

const HEADER = "#version 300 es\nprecision highp float;\n";
/**
 * A position is two floats for each axis, a coarse part and what that leaves. Each part is taken
 * from the centre's before they are added, so metres survive beside hundreds of degrees.
 */
const PROJECT = `
uniform vec4 centre;
uniform vec2 scale;
vec2 fromCentre(vec4 position) {
  vec4 parts = position - centre;
  return parts.xy + parts.zw;
}
vec2 project(vec4 position) { return fromCentre(position) * scale; }

uniform highp sampler2D positions, lifespans;
ivec2 texelOf(int row) {
  int width = textureSize(positions, 0).x;
  return ivec2(row % width, row / width);
}
vec4 positionOf(int row) { return texelFetch(positions, texelOf(row), 0); }
vec2 lifespanOf(int row) { return texelFetch(lifespans, texelOf(row), 0).xy; }

// On a map, takes the copy of a row that is nearest to another.
uniform float period;
vec4 positionNear(int row, int other) {
  vec4 position = positionOf(row);
  if (period > 0.0) position.x -= period * round((position.x - positionOf(other).x) / period);
  return position;
}

uniform bool hasInstant;
uniform float instant;
bool holdsInstant(vec2 span) { return !hasInstant || (span.x <= instant && instant <= span.y); }

const vec4 NOWHERE = vec4(2, 2, 2, 1);
`;

/** A fragment shader that dashes a line by how far it has `travelled`. A solid line stays at 0. */
export const DASHED = `
in vec4 paint;
in float travelled;
void main() {
  if (mod(travelled + 0.01, float(${DASH.period})) > ${DASH.length}) discard;
  colour = paint;
}`;

interface Uniform {
  name: string;
  type: number;
  location: WebGLUniformLocation | null;
}

/** A pair of shaders, whose uniforms are set by name. */
export class Program {
  readonly #gl: GL;
  readonly #program: WebGLProgram;
  readonly #uniforms: Uniform[];

  constructor(gl: GL, vertex: string, fragment: string) {
    const program = gl.createProgram();
    const attach = (type: number, source: string) => {
      const shader = gl.createShader(type) as WebGLShader;
      gl.shaderSource(shader, HEADER + source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      return shader;
    };
    const shaders = [
      attach(gl.VERTEX_SHADER, PROJECT + vertex),
      attach(gl.FRAGMENT_SHADER, `out vec4 colour;\n${fragment}`),
    ];
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
      const logs = shaders.map((shader) => gl.getShaderInfoLog(shader));
      throw new Error(`WebGL refused a shader: ${logs.join("")}${gl.getProgramInfoLog(program)}`);
    }
    const length = gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS);
    this.#gl = gl;
    this.#program = program;
    this.#uniforms = Array.from({ length }, (_, index) => {
      const { name, type } = gl.getActiveUniform(program, index) as WebGLActiveInfo;
      // WebGL names an array by its first item.
      return {
        name: name.replace("[0]", ""),
        type,
        location: gl.getUniformLocation(program, name),
      };
    });
  }

  /** Sets the uniforms that `values` names. All of the textures must come in one call. */
  #set(values: Record<string, unknown>): void {
    const gl = this.#gl;
    let textureUnit = 0;
    for (const { name, type, location } of this.#uniforms) {
      const value = values[name];
      if (value === undefined) continue;
      if (type === gl.FLOAT || type === gl.BOOL) gl.uniform1f(location, Number(value));
      else if (type === gl.FLOAT_VEC2) gl.uniform2fv(location, value as number[]);
      else if (type === gl.FLOAT_VEC3) gl.uniform3fv(location, value as number[]);
      else if (type === gl.FLOAT_VEC4) gl.uniform4fv(location, value as number[]);
      else if (type === gl.SAMPLER_2D) {
        gl.uniform1i(location, textureUnit);
        gl.activeTexture(gl.TEXTURE0 + textureUnit++);
        gl.bindTexture(gl.TEXTURE_2D, value as WebGLTexture);
      } else throw new Error(`the uniform ${name} is of a type that cannot be set`);
    }
  }

  /** Calls `draw` for each copy of the world in sight, with this program and its uniforms set. */
  drawCopies(frame: Frame, uniforms: object, shifts: number[], draw: () => void): void {
    const { camera, theme, density, time } = frame;
    const { centre, width, height, transform } = camera;
    const scale = [(2 * transform.k) / width, (-2 * transform.k) / height];
    this.#gl.useProgram(this.#program);
    this.#set({ ...theme, ...uniforms, density, time, scale, pixels: transform.k });
    for (const shift of shifts) {
      const exact = [centre[0] - shift, centre[1]];
      this.#set({ centre: [...exact, ...exact.map((part) => part - Math.fround(part))] });
      draw();
    }
  }
}

/** Makes and binds a texture that is only read a texel at a time. */
export function floatTexture(gl: GL): WebGLTexture {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  return texture;
}
