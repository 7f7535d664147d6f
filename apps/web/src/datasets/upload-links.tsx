import { formatBytes } from "@aftershock/report";
import type { ReactNode } from "react";
import type { DatasetVersion } from "./dataset-query";

/** The files that a version was read from, as they were uploaded. */
export function UploadLinks({ uploads }: Pick<DatasetVersion, "uploads">): ReactNode {
  return uploads.map(({ id, name, size, downloadUrl }) => (
    <a
      key={id}
      className="link block truncate not-only:leading-6"
      href={downloadUrl}
      download
      title={`${name}, ${formatBytes(size)}`}
    >
      {name}
    </a>
  ));
}
