import { formatBytes } from "@aftershock/report";
import { type ReactNode, useEffect, useState } from "react";
import { EndsProposal } from "../cases/ends-notice";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Dialog } from "../ui/dialog";
import { Progress } from "../ui/figures";
import { Form, type FormValues } from "../ui/form";
import { Notice, Warnings } from "../ui/states";
import { FileDrop } from "./file-drop";
import { OptionSections } from "./option-sections";
import { OtherReadings, Remedies } from "./other-readings";
import { FileRows, PreviewQuery, ReadEvents } from "./preview-tables";
import {
  fieldsNamedIn,
  inFormTerms,
  type ReadField,
  ReadFieldsQuery,
  type ReadOptions,
  type TypedOptions,
  toOptions,
} from "./read-options";
import { useRequestKeys } from "./request-keys";
import type { SentFile } from "./send-file";
import { useImport } from "./use-import";

const DeleteUpload = graphql(`mutation DeleteUpload($id: ID!) { deleteUpload(id: $id) { error { message } } }`);

/** How long typing must pause before the preview is fetched again, in milliseconds. */
const TYPING_PAUSE = 350;

export interface Sending {
  /** The idempotency key for this request. */
  keyOf: (request: unknown) => string;
  /** Whether the user has confirmed events that lie far outside the dataset. */
  allowDistant: boolean;
}

export interface ImportFormProps {
  projectId: string;
  allowsParts: boolean;
  /** The dataset to append to, whose first file says how this one is read. */
  datasetId?: string;
  /** Options that are not offered. */
  without?: string[];
  submit: string;
  /** Starts the import, and returns its id. */
  onSubmit: (files: SentFile[], options: ReadOptions, values: FormValues, sending: Sending) => Promise<string>;
  /** Fields beside the button. */
  children?: (files: SentFile[]) => ReactNode;
}

/** From a dropped file, through a preview that can be corrected, to an import. */
export function ImportForm({ without = [], ...props }: ImportFormProps): ReactNode {
  const [files, setFiles] = useState<SentFile[]>();
  const result = useData(ReadFieldsQuery, {}, { immutable: true });
  if (!files) return <FileDrop projectId={props.projectId} allowsParts={props.allowsParts} onSent={setFiles} />;
  async function discard() {
    setFiles(undefined);
    await Promise.all((files ?? []).map(({ id }) => mutate(DeleteUpload, { id }, { refresh: false })));
  }
  return (
    <Loaded result={result} height={420}>
      {({ readOptionFields }) => (
        <Review
          {...props}
          files={files}
          fields={readOptionFields.filter(({ name }) => !without.includes(name))}
          onDiscard={discard}
        />
      )}
    </Loaded>
  );
}

interface ReviewProps extends ImportFormProps {
  files: SentFile[];
  fields: ReadField[];
  onDiscard: () => unknown;
}

function Review({ files, fields, datasetId, submit, onSubmit, onDiscard, children }: ReviewProps) {
  const [typed, setTyped] = useState<TypedOptions>({});
  const [previewed, setPreviewed] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => setPreviewed(typed), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [typed]);
  const [id, ...otherIds] = files.map((file) => file.id);
  const result = useData(
    PreviewQuery,
    { id, otherIds, datasetId, options: toOptions(previewed, fields) },
    { immutable: true },
  );
  // An option that the server refuses outright leaves the last preview standing, and with it the field to mend.
  const [preview, keep] = useState(result.data?.previewUpload);
  if (result.data && result.data.previewUpload !== preview) keep(result.data.previewUpload);
  const running = useImport();
  const keyOf = useRequestKeys();
  const [sent, setSent] = useState<FormValues>();
  if (!preview)
    return (
      <Loaded result={result} height={420}>
        {() => null}
      </Loaded>
    );

  function change(options: TypedOptions) {
    running.follow(undefined);
    setTyped({ ...typed, ...options });
  }
  async function send(values: FormValues, allowDistant = false) {
    setSent(values);
    const sending = { keyOf: (request: unknown) => keyOf([running.lastFailed, request]), allowDistant };
    running.follow(await onSubmit(files, toOptions(typed, fields), values, sending));
  }
  const failure = running.asksIfDistant ? undefined : running.error;
  const problem = failure ?? result.error?.graphQLErrors[0]?.message ?? preview.problem;
  const wanted = fieldsNamedIn(problem ?? "", fields);
  const size = formatBytes(files.reduce((sum, file) => sum + file.size, 0));
  return (
    <fieldset
      disabled={running.isRunning}
      aria-busy={result.fetching || typed !== previewed}
      className="flex min-w-0 flex-col gap-4"
    >
      <Card
        flush
        title={
          files.length > 3
            ? `${files[0].name} and ${files.length - 1} other files`
            : files.map(({ name }) => name).join(", ")
        }
        description={[preview.format, size].filter(Boolean).join(", ")}
        actions={<Button onClick={onDiscard}>Choose another file</Button>}
      >
        {preview.header.length > 0 && <FileRows preview={preview} />}
      </Card>
      <Card title="How to read it" description="Check what was detected, and change whatever is wrong.">
        <OptionSections
          fields={fields}
          wanted={wanted}
          header={preview.header}
          detected={{ ...(preview.settings as object), ...(preview.columns as object) }}
          typed={typed}
          onChange={(name, text) => change({ [name]: text })}
        />
      </Card>
      {!problem && <OtherReadings preview={preview} onChange={change} />}
      <ReadEvents preview={preview} isAppended={datasetId !== undefined} />
      {preview.ends && !datasetId && <EndsProposal reason={preview.ends.reason} />}
      <Warnings warnings={preview.warnings.map((warning) => inFormTerms(warning, fields))} />
      {problem && (
        <Notice
          tone="bad"
          title={failure ? "The import failed, and nothing was stored" : "The file cannot be read like this"}
        >
          {inFormTerms(problem, fields)}
          <Remedies preview={preview} fields={wanted} problem={problem} onChange={change} />
        </Notice>
      )}
      <Card>
        <Form submit={submit} onSubmit={(values) => send(values)}>
          {children?.(files)}
        </Form>
        {running.isRunning && <Progress label="Importing" value={running.progress} />}
      </Card>
      {running.asksIfDistant && sent && (
        <Dialog
          title="Append events far outside the data?"
          description={`${running.error?.replace(/ Nothing was added\..*/, "")} A wrong year or unit would look like this. Nothing has been added yet.`}
          onClose={() => running.follow(undefined)}
        >
          <Form
            danger
            submit="Append anyway"
            onSubmit={() => send(sent, true)}
            onCancel={() => running.follow(undefined)}
          />
        </Dialog>
      )}
    </fieldset>
  );
}
