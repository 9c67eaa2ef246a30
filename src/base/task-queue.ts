/** An asynchronous lock: it runs tasks one at a time, in the order of their arrival. */
export class TaskQueue {
  #last: Promise<unknown> = Promise.resolve();

  /**
   * Starts `task` once every earlier task has settled. A failure rejects only the failed task's own promise. A task must
   * not wait for another task of the same queue, which would never start.
   */
  run<T>(task: () => Promise<T>): Promise<T> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => undefined);
    return result;
  }
}
