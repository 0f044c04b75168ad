// The sum of x * y over all particles, in each way that the manual teaches. Every sum is exact.

const SIZE = 24;

export const WAYS = {
  DataView({ data, start, count }) {
    let sum = 0;
    for (let at = start, end = start + count * SIZE; at < end; at += SIZE)
      sum += data.getFloat64(at, true) * data.getFloat64(at + 8, true);
    return sum;
  },
  "for … of"({ particles }) {
    let sum = 0;
    for (const particle of particles) sum += particle.x * particle.y;
    return sum;
  },
  "slice.get(i)"({ particles }) {
    let sum = 0;
    for (let index = 0; index < particles.length; index++) {
      const particle = particles.get(index);
      sum += particle.x * particle.y;
    }
    return sum;
  },
  "slice.at(i)"({ particles }) {
    let sum = 0;
    for (let index = 0; index < particles.length; index++) {
      const particle = particles.at(index);
      sum += particle.x * particle.y;
    }
    return sum;
  },
  "heap.viewer(T)"({ heap, Particle, start, count }) {
    const particleAt = heap.viewer(Particle);
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const particle = particleAt(start + index * SIZE);
      sum += particle.x * particle.y;
    }
    return sum;
  },
  "heap.view(T, address)"({ heap, Particle, start, count }) {
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const particle = heap.view(Particle, start + index * SIZE);
      sum += particle.x * particle.y;
    }
    return sum;
  },
  "slice[i]"({ particles }) {
    let sum = 0;
    for (let index = 0; index < particles.length; index++) {
      const particle = particles[index];
      sum += particle.x * particle.y;
    }
    return sum;
  },
};
