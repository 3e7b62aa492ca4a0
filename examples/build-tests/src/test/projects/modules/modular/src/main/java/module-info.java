module modular {
  requires dev.querybundle;
  requires java.sql;
  requires org.jspecify;
}
