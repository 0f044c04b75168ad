// The same work on Rects, in each way that a library can offer them. Every sum is exact.

const SIZE = 32;

export const throughSlice = {
  write(rects, count, round) {
    for (let index = 0; index < count; index++) {
      const rect = rects.get(index);
      rect.origin.x = index;
      rect.origin.y = index * 0.5;
      rect.width = (index + round) & 15;
      rect.height = index & 7;
    }
  },
  read(rects, count) {
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const rect = rects.get(index);
      sum += rect.origin.x - rect.origin.y + rect.width * rect.height;
    }
    return sum;
  },
};

export const throughArray = {
  write(rects, count, round) {
    for (let index = 0; index < count; index++) {
      const rect = rects[index];
      const { origin } = rect;
      origin.x = index;
      origin.y = index * 0.5;
      rect.width = (index + round) & 15;
      rect.height = index & 7;
    }
  },
  read(rects, count) {
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const { origin, width, height } = rects[index];
      sum += origin.x - origin.y + width * height;
    }
    return sum;
  },
};

export const throughDataView = {
  write(data, count, round) {
    for (let index = 0; index < count; index++) {
      const at = index * SIZE;
      data.setFloat64(at, index, true);
      data.setFloat64(at + 8, index * 0.5, true);
      data.setFloat64(at + 16, (index + round) & 15, true);
      data.setFloat64(at + 24, index & 7, true);
    }
  },
  read(data, count) {
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const at = index * SIZE;
      sum +=
        data.getFloat64(at, true) -
        data.getFloat64(at + 8, true) +
        data.getFloat64(at + 16, true) * data.getFloat64(at + 24, true);
    }
    return sum;
  },
};

export const throughManager = {
  write(manager, count, round) {
    for (let index = 0; index < count; index++) {
      const at = index * SIZE;
      manager.writeFloat64(at, index);
      manager.writeFloat64(at + 8, index * 0.5);
      manager.writeFloat64(at + 16, (index + round) & 15);
      manager.writeFloat64(at + 24, index & 7);
    }
  },
  read(manager, count) {
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const at = index * SIZE;
      sum +=
        manager.readFloat64(at) -
        manager.readFloat64(at + 8) +
        manager.readFloat64(at + 16) * manager.readFloat64(at + 24);
    }
    return sum;
  },
};
