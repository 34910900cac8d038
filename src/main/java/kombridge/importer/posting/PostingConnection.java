package kombridge.importer.posting;

import kombridge.kom.Connection;

/** The connection that creates texts, with a count of the texts that the gateway's person has. */
final class PostingConnection {
  final Connection kom;
  private int nextCreated;

  PostingConnection(Connection kom, int nextCreated) {
    this.kom = kom;
    this.nextCreated = nextCreated;
  }

  /** Counts a new text, and returns its number among those of the gateway's person. */
  int countText() {
    return nextCreated++;
  }
}
