import Module from "manifold-3d";

const wasm = await Module();
wasm.setup();
const { Manifold } = wasm;

const box = Manifold.cube([100, 100, 100], true);
const ball = Manifold.sphere(60, 48);
const frame = box.subtract(ball);
const rod = Manifold.cylinder(160, 10, 10, 24, true);
const tilted = rod.rotate([45, 35, 0]);
const part = frame.add(tilted);
const hull = part.hull(); // must be released

for (const [name, solid] of Object.entries({ frame, part, hull })) {
  const { numTri } = solid.getMesh();
  console.log(name, numTri, "triangles, genus", solid.genus(), "volume", solid.volume().toFixed(3));
}

for (const solid of [box, ball, frame, rod, tilted, part]) solid.delete();
if (process.argv[2] !== "forget") hull.delete();
