interface Store {
  persist(): void;
}
class Disk implements Store {
  persist() {}
}
class Cloud implements Store {
  persist() {}
}
class Diary {
  persist() {}
}

export class Service {
  constructor(private readonly store: Store) {}

  finish() {
    this.store.persist(); // calls: Disk.persist Cloud.persist
  }
}

export function write(diary: Diary, disks: Disk[]) {
  diary.persist(); // calls: Diary.persist
  for (const disk of disks) {
    disk.persist(); // calls: Disk.persist
  }
}
