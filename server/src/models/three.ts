import type { Api, Model, Names } from './model.ts';

const api = (name: Names): Api => ({ name, from: 'three' });
const DISPOSABLE = { kind: 'disposable', release: { methods: ['dispose'] } };
const SHAPES = [
  'Box',
  'Buffer',
  'Capsule',
  'Circle',
  'Cone',
  'Cylinder',
  'Dodecahedron',
  'Edges',
  'Extrude',
  'Icosahedron',
  'InstancedBuffer',
  'Lathe',
  'Octahedron',
  'Plane',
  'Polyhedron',
  'Ring',
  'Shape',
  'Sphere',
  'Tetrahedron',
  'Torus',
  'TorusKnot',
  'Tube',
  'Wireframe',
];
const SURFACES = [
  'LineBasic',
  'LineDashed',
  'MeshBasic',
  'MeshDepth',
  'MeshLambert',
  'MeshMatcap',
  'MeshNormal',
  'MeshPhong',
  'MeshPhysical',
  'MeshStandard',
  'MeshToon',
  'Points',
  'RawShader',
  'Shader',
  'Shadow',
  'Sprite',
];
const IMAGES = ['', 'Canvas', 'Data', 'Data3D', 'DataArray', 'Video'];

/** The objects of three.js that hold GPU memory or listeners. Its typings reveal the others. */
export const three: Model = {
  name: 'three',
  reference: 'https://threejs.org/manual/#en/how-to-dispose-of-objects',
  handles: [
    {
      api: api([
        'WebGLRenderTarget',
        'WebGLCubeRenderTarget',
        'WebGL3DRenderTarget',
        'WebGLRenderer',
        'PMREMGenerator',
      ]),
      ...DISPOSABLE,
    },
    // These reach the GPU only when they are rendered.
    {
      api: api([
        ...SHAPES.map((shape) => `${shape}Geometry`),
        ...SURFACES.map((surface) => `${surface}Material`),
        ...IMAGES.map((image) => `${image}Texture`),
      ]),
      ...DISPOSABLE,
      standing: true,
      lent: { begin: ['add', 'attach'], end: ['remove', 'removeFromParent'] },
    },
  ],
  calls: [
    {
      api: api(['Mesh', 'InstancedMesh', 'SkinnedMesh', 'Line', 'LineLoop', 'LineSegments', 'Points']),
      properties: ['geometry', 'material'],
    },
    { api: api('Sprite'), properties: ['material'] },
  ],
};
