package clinic

import (
	"bufio"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"os"

	"golang.org/x/crypto/bcrypt"
	"gorm.io/gorm"
)

type Account struct {
	gorm.Model
	Email    string
	Password string
}

func withSQL(ctx context.Context, db *sql.DB, email, password string) {
	db.Exec("INSERT INTO accounts VALUES (?)", email)
	db.Exec("INSERT INTO accounts VALUES (?, ?)", email, password) // expect: unsanitized-storage
	db.QueryRow("SELECT id FROM accounts WHERE password = ?", password)
	digest, _ := bcrypt.GenerateFromPassword([]byte(password), bcrypt.DefaultCost)
	db.Exec("UPDATE accounts SET password = ?", digest)

	tx, _ := db.BeginTx(ctx, nil)
	tx.ExecContext(ctx, "UPDATE accounts SET password = $1", password) // expect: unsanitized-storage
	statement, _ := tx.Prepare("INSERT INTO old_passwords VALUES (?)")
	statement.Exec(password) // expect: unsanitized-storage
}

func readBack(db *sql.DB) {
	var found Account
	var ward, phone string
	db.QueryRow("SELECT * FROM accounts").Scan(&found.Email, &ward, &phone)
	log.Println(ward)        // expect-low: pii-in-logs
	log.Println(phone)       // expect: pii-in-logs
	log.Println(found.Email) // expect: pii-in-logs
}

func withGORM(ctx context.Context, db *gorm.DB, email, password string) {
	db.Create(&Account{Email: email})
	db.WithContext(ctx).Create(&Account{Password: password}) // expect: unsanitized-storage
	db.Model(&Account{}).Update("password", password)        // expect: unsanitized-storage
	var found Account
	err := db.Where("password = ?", password).First(&found).Error
	log.Println(err, found.ID)
	log.Println(found) // expect: pii-in-logs
}

type Visit struct {
	Ward   string
	Typed  string `gorm:"-"`
	cached string
}

func whatAMapperLeavesOut(db *gorm.DB, password string) {
	db.Save(&Visit{Typed: password, cached: password})
	db.Save(&Visit{Ward: password}) // expect: unsanitized-storage
}

func files(a Account) {
	os.WriteFile("last", []byte(a.Email), 0o600) // expect: unsanitized-storage
	sum := sha256.Sum256([]byte(a.Email))
	os.WriteFile("last", sum[:], 0o600)

	file, _ := os.Create("accounts")
	defer file.Close()
	fmt.Fprintln(file, a.ID)
	fmt.Fprintln(file, a.Email)                // expect: unsanitized-storage
	bufio.NewWriter(file).WriteString(a.Email) // expect: unsanitized-storage
	json.NewEncoder(file).Encode(a)            // expect: unsanitized-storage
}

func cookies(w http.ResponseWriter, a Account) {
	http.SetCookie(w, &http.Cookie{Name: "who", Value: a.Email}) // expect: unsanitized-storage
}
