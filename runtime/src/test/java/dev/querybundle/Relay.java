package dev.querybundle;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Passes loopback connections on to a server, and can go silent as a NAT or a stalled host does.
 */
public final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
  private final AtomicInteger accepted = new AtomicInteger();
  private final AtomicInteger roundTrips = new AtomicInteger();
  private final AtomicBoolean answered = new AtomicBoolean();
  private final String url;
  private volatile int silentUpTo;

  public Relay(String serverUrl) throws IOException {
    int port = URI.create(serverUrl.substring("jdbc:".length())).getPort();
    url = serverUrl.replace(":" + port + "/", ":" + listener.getLocalPort() + "/");
    start(
        () -> {
          while (true) {
            Socket client = listener.accept();
            int number = accepted.incrementAndGet();
            Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
            sockets.addAll(List.of(client, server));
            start(() -> copy(client, server, number, true));
            start(() -> copy(server, client, number, false));
          }
        });
  }

  private boolean copy(Socket from, Socket to, int number, boolean asks) throws IOException {
    to.setTcpNoDelay(true);
    byte[] buffer = new byte[8192];
    for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
      if (answered.getAndSet(!asks) && asks) {
        roundTrips.incrementAndGet();
      }
      if (number > silentUpTo) {
        to.getOutputStream().write(buffer, 0, count);
      }
    }
    if (number > silentUpTo) {
      to.shutdownOutput();
    }
    return true;
  }

  private static void start(Callable<Boolean> untilClosed) {
    Thread thread = new Thread(new FutureTask<>(untilClosed));
    thread.setDaemon(true);
    thread.start();
  }

  public String url() {
    return url;
  }

  /** How often the only client speaks after an answer, during this work. */
  public int roundTripsOf(Runnable work) {
    int before = roundTrips.get();
    work.run();
    return roundTrips.get() - before;
  }

  public int connections() {
    return accepted.get();
  }

  /** The connections so far carry nothing more, and neither end is told. */
  public void dropExisting() {
    silentUpTo = accepted.get();
  }

  public void stall() {
    silentUpTo = Integer.MAX_VALUE;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
