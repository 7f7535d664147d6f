/** What one request or caller may ask of the server. The manual states each of these. */
export const LIMITS = {
  queryDepth: 12,
  queryCost: 20_000,
  queryAliases: 30,
  queryDirectives: 100,
  queryTokens: 5000,
  /** Of the runs, datasets and other things in all the lists of one answer. */
  answerFields: 250_000,
  /** Of values of the JSON scalar. */
  jsonDepth: 16,
  pageSize: 200,
  defaultPageSize: 50,
  bodyBytes: 8 * 2 ** 20,
  uploadBytes: 2 ** 31,
  /** Uploads that make one dataset. A zip may hold more files. */
  importedFiles: 1000,
  appendedEvents: 100_000,
  appendedLines: 1000,
  /** Appends that may wait for one dataset. */
  waitingAppends: 2000,
  /** Fields of one request that read events or run a model. */
  computations: 24,
  /** Of one person, in each pool. */
  queuedComputations: 200,
  /** About how many numbers one such field may return. */
  resultNumbers: 1_000_000,
  runningImports: 8,
  subscriptions: 100,
  /** Of one project. */
  dashboards: 50,
  channels: 20,
  notifications: 5000,
  testsPerMinute: 10,
  notificationDays: 90,
  /** Of one dashboard. */
  panels: 24,
  /** Of one panel, as JSON. */
  panelBytes: 2 ** 20,
  panelInputBytes: 10_000,
  /** Of one channel. */
  recipients: 20,
  deliveriesPerMinute: 60,
  signInMinutes: 15,
  signInsPerAccount: 10,
  signInsPerAddress: 100,
} as const;
