import { Download, FileDigit } from "lucide-preact";
import type { VNode } from "preact";
import { Button } from "../components/button.tsx";
import { EmptyState } from "../components/empty-state.tsx";

interface BinaryBodyProps {
  reason: string;
  fileName: string;
  onDownload: () => void;
  onShowText: () => void;
}

export function BinaryBody({ reason, fileName, onDownload, onShowText }: BinaryBodyProps): VNode {
  return (
    <EmptyState icon={FileDigit} title="This response is binary">
      <p>
        {reason} Download it as <code>{fileName}</code> to get the exact bytes.
      </p>
      <div class="form-actions">
        <Button icon={Download} variant="primary" onClick={onDownload}>
          Download
        </Button>
        <Button onClick={onShowText}>Show as text</Button>
      </div>
    </EmptyState>
  );
}
