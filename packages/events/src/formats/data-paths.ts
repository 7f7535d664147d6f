const NOT_DATA = [
  /(?:^|\/)(?:[.~]|__MACOSX\/|node_modules\/|_(?:SUCCESS|(?:common_)?metadata|temporary|delta_log|started|committed))/,
  /(?:^|\/)(?:[^/]*read_?me|licen[cs]e(?![^/]*\.[ct]sv)|copying|citation\.|changelog\.txt|thumbs\.db$|desktop\.ini$)[^/]*$/i,
  /\.(?:md|rst|py|r|m|ts|js|sh|ya?ml|toml|ini|cfg|png|jpe?g|gif|svg|pdf|docx?|pptx?|ipynb|bak|lock|crc|md5|sha\d+)$/i,
];

/** Whether a file in a folder or an archive may hold events, as far as its path tells. */
export function mayHoldData(path: string): boolean {
  const plain = path.replace(/^(?:\.{0,2}\/)+/, "");
  return !NOT_DATA.some((pattern) => pattern.test(plain));
}
