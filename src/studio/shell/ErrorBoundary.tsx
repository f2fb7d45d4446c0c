import { Download, TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../state/notices';
import { downloadModel } from '../storage/download';
import { Button } from '../ui/Button';
import { EmptyState, ViewFrame } from '../ui/layout';

/** Keeps a fault in one view from taking the rest of the studio, and the unsaved model, with it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    const action = (
      <>
        <Button look="primary" onClick={() => this.setState({ failure: undefined })}>
          Try again
        </Button>
        <Button icon={Download} onClick={() => void downloadModel()}>
          Download the model
        </Button>
      </>
    );
    return (
      <ViewFrame>
        <EmptyState icon={TriangleAlert} title="This view failed" action={action}>
          Your model is unchanged. {this.state.failure}
        </EmptyState>
      </ViewFrame>
    );
  }
}
