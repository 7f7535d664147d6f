import { createContext, useContext } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";

export const ViewerQuery = graphql(`
  query Viewer {
    viewer { id name email isAdmin hasPassword }
    server { version engine needsSetup oidc { name url } }
  }
`);

export const WorkspaceQuery = graphql(`
  query Workspace {
    teams(first: 200, orderBy: NAME) { nodes { id name viewerRole } }
    projects(first: 200, orderBy: NAME) { nodes { id name viewerCanEdit team { id } } }
  }
`);

/** Who is signed in, and where they work. */
export interface Session {
  viewer: NonNullable<ResultOf<typeof ViewerQuery>["viewer"]>;
  server: ResultOf<typeof ViewerQuery>["server"];
  teams: ResultOf<typeof WorkspaceQuery>["teams"]["nodes"];
  projects: ResultOf<typeof WorkspaceQuery>["projects"]["nodes"];
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error("Only pages inside the shell have a session.");
  return session;
}
