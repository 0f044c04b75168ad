import { messageOf } from "../../errors.js";
import { surveyOf } from "../../snapshot/analysis/survey.js";
import { outcomeOf, snapshotIn, type Job, type Reply } from "./messages.js";

const reply = (message: Reply, transfer: ArrayBuffer[] = []): void =>
  postMessage(message, { transfer });

addEventListener("message", ({ data }: MessageEvent<Job>) => {
  try {
    reply(...outcomeOf(surveyOf(snapshotIn(data), reply)));
  } catch (error) {
    reply(messageOf(error));
  }
});
