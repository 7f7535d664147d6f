// `import … from "aftershock/client"`: the typed client alone, which also runs in a browser.
export * from "@aftershock/client";
