package dev.querybundle.spring.app;

import org.springframework.boot.jdbc.test.autoconfigure.JdbcTest;

@JdbcTest
final class Boot4JdbcTest extends JdbcSlice {}
