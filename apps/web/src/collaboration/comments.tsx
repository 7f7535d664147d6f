import { Pencil, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { TextArea } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { Moment } from "../ui/moment";
import { Pager, usePaging } from "../ui/paging";

const CommentsQuery = graphql(
  `
  query Comments($datasetId: ID, $runId: ID, $first: Int!, $after: String) {
    comments(datasetId: $datasetId, runId: $runId, first: $first, after: $after) {
      nodes { id body createdAt editedAt viewerCanEdit viewerCanDelete author { name } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const AddComment = graphql(`
  mutation AddComment($datasetId: ID, $runId: ID, $body: String!) {
    addComment(datasetId: $datasetId, runId: $runId, body: $body) { error { message } }
  }
`);
const UpdateComment = graphql(
  `mutation UpdateComment($id: ID!, $body: String!) { updateComment(id: $id, body: $body) { error { message } } }`,
);
const DeleteComment = graphql(`mutation DeleteComment($id: ID!) { deleteComment(id: $id) { error { message } } }`);

/** The discussion of a dataset or a run, the newest first. Comments are plain text. */
export function Comments({
  on,
  canAdd,
}: {
  on: { datasetId: string } | { runId: string };
  canAdd: boolean;
}): ReactNode {
  const paging = usePaging(on, 10);
  const result = useData(CommentsQuery, { ...on, ...paging.variables });
  async function add(values: FormValues, form: HTMLFormElement) {
    await mutate(AddComment, { ...on, body: values.text("body") });
    form.reset();
    paging.setCursors([]);
  }
  return (
    <Card title="Comments">
      {canAdd && (
        <Form submit="Comment" onSubmit={add}>
          <TextArea label="Add a comment" name="body" rows={2} required />
        </Form>
      )}
      <Loaded result={result} height={24}>
        {({ comments }) => (
          <>
            {comments.nodes.length === 0 && !canAdd && <p className="text-muted">No comments yet.</p>}
            {comments.nodes.map((comment) => (
              <Comment key={comment.id} {...comment} />
            ))}
            <Pager paging={paging} connection={comments} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

function Comment({
  id,
  body,
  author,
  createdAt,
  editedAt,
  viewerCanEdit,
  viewerCanDelete,
}: ResultOf<typeof CommentsQuery>["comments"]["nodes"][number]) {
  return (
    <article className="border-t pt-1.5">
      <header className="flex min-h-8 items-center">
        <p className="min-w-0 flex-1 text-muted">
          <span className="font-medium text-ink">{author.name}</span> · <Moment at={createdAt} />
          {editedAt && " · edited"}
        </p>
        {viewerCanEdit && (
          <FormDialog
            title="Edit the comment"
            submit="Save"
            button={{ variant: "quiet", icon: Pencil, label: "Edit comment" }}
            onSubmit={(values) => mutate(UpdateComment, { id, body: values.text("body") })}
          >
            <TextArea label="Comment" name="body" rows={5} defaultValue={body} required />
          </FormDialog>
        )}
        {viewerCanDelete && (
          <FormDialog
            danger
            title="Delete the comment?"
            description="This cannot be undone."
            submit="Delete"
            button={{ variant: "quiet", icon: Trash2, label: "Delete comment" }}
            onSubmit={() => mutate(DeleteComment, { id })}
          />
        )}
      </header>
      <p dir="auto" className="whitespace-pre-wrap">
        {body}
      </p>
    </article>
  );
}
