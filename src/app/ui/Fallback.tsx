import { Component, type ReactNode } from "react";
import { messageOf } from "../../errors.ts";
import { Empty } from "./Empty.tsx";

interface Props {
  /** The children get another try when this changes. */
  retryOn: unknown;
  children: ReactNode;
}

/** Keeps a view that fails from taking the page, and the user's work, with it. */
export class Fallback extends Component<Props, { failure: string | null }> {
  override state: { failure: string | null } = { failure: null };

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override componentDidUpdate(previous: Props): void {
    if (this.state.failure !== null && previous.retryOn !== this.props.retryOn) this.setState({ failure: null });
  }

  override render(): ReactNode {
    const { failure } = this.state;
    if (failure === null) return this.props.children;
    return <Empty title="This view could not be drawn">{failure}. Your data, settings and results are safe.</Empty>;
  }
}
