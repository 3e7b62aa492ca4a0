package dev.querybundle.spring.app;

import org.springframework.boot.test.autoconfigure.jdbc.JdbcTest;

@JdbcTest
final class Boot3JdbcTest extends JdbcSlice {}
