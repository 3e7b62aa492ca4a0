package dev.querybundle.examples.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * A loopback proxy that delays what clients send, as a network does: without limiting how much is
 * under way.
 */
final class SlowLink implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
  private final String url;

  /** No bytes stands for the end. */
  private record Packet(ByteBuffer bytes, long dueNanos) {}

  SlowLink(String serverUrl, long delayNanos) throws IOException {
    int port = URI.create(serverUrl.substring("jdbc:".length())).getPort();
    url = serverUrl.replace(":" + port + "/", ":" + listener.getLocalPort() + "/");
    start(
        () -> {
          while (true) {
            link(listener.accept(), new Socket(InetAddress.getLoopbackAddress(), port), delayNanos);
          }
        });
  }

  private void link(Socket client, Socket server, long delayNanos) throws IOException {
    sockets.addAll(List.of(client, server));
    client.setTcpNoDelay(true);
    server.setTcpNoDelay(true);
    BlockingQueue<Packet> underWay = new LinkedBlockingQueue<>();
    start(
        () -> {
          try (client) {
            return server.getInputStream().transferTo(client.getOutputStream());
          }
        });
    start(
        () -> {
          byte[] buffer = new byte[1 << 16];
          for (int count; (count = client.getInputStream().read(buffer)) > 0; ) {
            underWay.add(
                new Packet(
                    ByteBuffer.wrap(Arrays.copyOf(buffer, count)), System.nanoTime() + delayNanos));
          }
          return underWay.add(new Packet(ByteBuffer.allocate(0), 0));
        });
    start(
        () -> {
          try (server) {
            for (Packet next = underWay.take();
                next.bytes().hasRemaining();
                next = underWay.take()) {
              while (next.dueNanos() - System.nanoTime() > 0) {
                LockSupport.parkNanos(next.dueNanos() - System.nanoTime());
              }
              Channels.newChannel(server.getOutputStream()).write(next.bytes());
            }
            return server;
          }
        });
  }

  /** A failure is that of a closed socket, which ends the work. */
  private static <T> void start(Callable<T> untilClosed) {
    Thread thread = new Thread(new FutureTask<>(untilClosed));
    thread.setDaemon(true);
    thread.start();
  }

  String url() {
    return url;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
