import { doJob, importConfig } from "./job.ts";

await doJob(({ file }: { file: string }) => importConfig(file));
