package dev.querybundle.faults;

import dev.querybundle.DatabaseFixture;
import dev.querybundle.Dialect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
final class VirtualThreadTest {
  @RegisterExtension final DatabaseFixture database = new DatabaseFixture();

  /** An interrupt closes the socket that a virtual thread waits on. */
  @Test
  void anInterruptCancelsTheCallAndCostsThePoolOneConnection() throws Exception {
    String url = database.create(Dialect.POSTGRESQL).url();
    try (ChildJvm child =
        ChildJvm.withVirtualThreads(ChildJvm.Job.INTERRUPTED_VIRTUAL_THREAD, url)) {
      child.expect("CANCELLED, flag kept: true, connections kept: 2");
    }
  }
}
