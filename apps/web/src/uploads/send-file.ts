export interface SentFile {
  id: string;
  name: string;
  size: number;
}

export interface SendControl {
  signal?: AbortSignal;
  onProgress?: (bytes: number) => void;
}

/** Uploads a file to a project. Only XMLHttpRequest reports how much has gone. */
export function sendFile(projectId: string, file: File, { signal, onProgress }: SendControl = {}): Promise<SentFile> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `/uploads?${new URLSearchParams({ projectId, name: file.name })}`);
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded }) => onProgress?.(loaded);
    request.onabort = () => reject(signal?.reason);
    request.onerror = () =>
      reject(
        new Error(
          `${file.name} could not be sent. Check that it is a file of at most 2 GB, and that the server is running.`,
        ),
      );
    request.onload = () => {
      if (request.status === 201) resolve(request.response);
      else
        reject(
          new Error(
            request.response?.errors?.[0]?.message ?? `The server refused ${file.name} (status ${request.status}).`,
          ),
        );
    };
    signal?.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}
