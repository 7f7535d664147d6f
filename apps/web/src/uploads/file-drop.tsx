import { formatBytes } from "@aftershock/report";
import { FileUp } from "lucide-react";
import { type DragEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Progress } from "../ui/figures";
import { Notice } from "../ui/states";
import { messageOf } from "../ui/toast";
import { droppedFiles, filesOfFolder } from "./dropped-files";
import { type SentFile, sendFile } from "./send-file";

export interface FileDropProps {
  projectId: string;
  /** Whether several files, or a folder, may make one dataset. */
  allowsParts: boolean;
  onSent: (files: SentFile[]) => void;
}

const MOST_FILES = 1000;

/** Takes files, dropped or chosen, and uploads them. */
export function FileDrop({ projectId, allowsParts, onSent }: FileDropProps): ReactNode {
  const [isOver, setOver] = useState(false);
  const [progress, setProgress] = useState<{ name: string; bytes: number; size: number }>();
  const [problem, setProblem] = useState<string>();
  const sending = useRef<AbortController>(undefined);
  const folderInput = useRef<HTMLInputElement>(null);
  useEffect(() => () => sending.current?.abort(), []);

  async function send(files: File[]) {
    if (files.length > (allowsParts ? MOST_FILES : 1)) {
      return setProblem(`Choose ${allowsParts ? "up to 1,000 files" : "one file"}, or a zip of them all.`);
    }
    if (files.length === 0) return;
    sending.current = new AbortController();
    const { signal } = sending.current;
    setProblem(undefined);
    try {
      const sent: SentFile[] = [];
      for (const file of files) {
        const onProgress = (bytes: number) => setProgress({ name: file.name, bytes, size: file.size });
        onProgress(0);
        sent.push(await sendFile(projectId, file, { signal, onProgress }));
      }
      onSent(sent);
    } catch (error) {
      if (!signal.aborted) setProblem(messageOf(error));
      setProgress(undefined);
    }
  }

  function sendFolder(files: File[]) {
    if (files.length === 0) setProblem("The folder holds no data files.");
    void send(files);
  }

  /** A file input takes dropped files by itself, but not a folder. */
  function drop(event: DragEvent) {
    setOver(false);
    const entries = [...event.dataTransfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
    if (!entries.some((entry) => entry.isDirectory)) return;
    event.preventDefault();
    droppedFiles(entries).then(sendFolder, (error) => setProblem(messageOf(error)));
  }

  if (progress) {
    const { name, bytes, size } = progress;
    return (
      <Card
        title={`Uploading ${name}`}
        description={`${formatBytes(bytes)} of ${formatBytes(size)}`}
        actions={<Button onClick={() => sending.current?.abort()}>Cancel</Button>}
      >
        <Progress label="Uploading" value={bytes / (size || 1)} />
      </Card>
    );
  }
  return (
    <>
      {problem && <Notice tone="bad">{problem}</Notice>}
      <div
        className={`relative flex flex-col items-center rounded-lg border-2 border-dashed px-4 py-16 text-center outline-accent has-focus-visible:outline-2 ${isOver ? "border-accent bg-accent-soft" : "border-line-strong bg-surface hover:bg-sunken"}`}
      >
        <FileUp className="mb-3 size-7 text-muted" />
        <p className="font-semibold text-base">Drop a file here, or click to choose one</p>
        <p className="mt-1 max-w-lg text-muted">
          One row for each event, with its time. CSV or other delimited text, xlsx, JSON, GeoJSON, Parquet, EasyTPP, a
          log, XES, QuakeML or another earthquake catalogue; gzipped, zipped or neither; up to 2 GB.
          {allowsParts && " Files with one header make one table, and train, dev and test files keep their split."}
        </p>
        {/* Laid over the whole area, the input takes drops as well as clicks. */}
        <input
          type="file"
          aria-label="Event file"
          title=""
          multiple={allowsParts}
          className="absolute inset-0 size-full cursor-pointer opacity-0"
          onDragEnter={() => setOver(true)}
          onDragLeave={() => setOver(false)}
          onDrop={drop}
          onChange={({ target }) => {
            void send([...(target.files ?? [])]);
            target.value = "";
          }}
        />
      </div>
      {allowsParts && (
        <div>
          <Button onClick={() => folderInput.current?.click()}>Choose a folder</Button>
          <input
            ref={folderInput}
            type="file"
            hidden
            {...{ webkitdirectory: "" }}
            onChange={({ target }) => {
              const files = [...(target.files ?? [])];
              sendFolder(filesOfFolder(files.map((file) => ({ path: file.webkitRelativePath, file }))));
              target.value = "";
            }}
          />
        </div>
      )}
    </>
  );
}
