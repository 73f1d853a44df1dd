import { type MessagePort, workerData } from "node:worker_threads";
import { serveMatching } from "../../match/search/crew.ts";

serveMatching(workerData as MessagePort);
