/** One diagnostic as the manual describes it. A test runs each example and expects its code. */
export interface CatalogueEntry {
  severity: "error" | "warning";
  summary: string;
  example?: {
    /** Saved as `model.epi`. */
    model?: string;
    /** Other files, by name. */
    files?: Record<string, string>;
    /** The arguments after `kermack`; `check model.epi` when left out. */
    command?: string[];
  };
}

export type Catalogue = Record<string, CatalogueEntry>;
