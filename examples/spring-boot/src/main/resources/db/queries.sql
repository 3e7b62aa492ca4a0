-- $interface: "Ledger"

-- name: open_account
-- args: {"balance": {"range": [0, null]}}
INSERT INTO account (name, balance) VALUES (:name, :balance);

-- name: add_to_balance(name, amount)
-- A negative amount withdraws.
-- expect: "one"
UPDATE account SET balance = balance + :amount WHERE name = :name;

-- name: get_balance
-- scalar: true
SELECT balance FROM account WHERE name = :name;

-- name: log_attempt
INSERT INTO attempt (payer, amount) VALUES (:payer, :amount);
