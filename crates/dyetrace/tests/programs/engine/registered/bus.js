const listeners = [];

export function subscribe(listener) {
  listeners.push(listener);
}

export function publish(payload) {
  for (const listener of listeners) listener(payload);
}

export class Pipeline {
  constructor() {
    this.stages = [];
  }
  use(stage) {
    this.stages.push(stage);
  }
  run(item) {
    for (const stage of this.stages) stage.handle(item);
  }
}
