// A job's progress bar. The page is shown again when the job ends.

import { call } from "./api.js";
import { announce } from "./dom.js";
import { showAgain } from "./page.js";

const PAUSE_MILLISECONDS = 500;

export async function followJob(box) {
  const [bar, state] = [box.querySelector("progress"), box.querySelector("[data-state]")];
  let pause = PAUSE_MILLISECONDS;
  while (box.isConnected) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    try {
      const job = await call("GET", box.dataset.job);
      bar.value = job.progress;
      state.textContent = job.status === "queued" ? "Waiting for a worker" : `${Math.round(100 * job.progress)}%`;
      pause = job.finished_at ? 10 * PAUSE_MILLISECONDS : PAUSE_MILLISECONDS;
      if (job.finished_at && box.isConnected) {
        await showAgain();
        announce(job.status === "succeeded" ? `The ${job.kind} has finished.` : `The ${job.kind} did not finish.`);
      }
    } catch (error) {
      state.textContent = error.message;
      if (error.status >= 400 && error.status < 500) return;
      pause = 10 * PAUSE_MILLISECONDS;
    }
  }
}
