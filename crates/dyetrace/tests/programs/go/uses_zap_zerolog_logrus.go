package clinic

import (
	"context"
	"os"

	"github.com/rs/zerolog"
	"github.com/rs/zerolog/log"
	"github.com/sirupsen/logrus"
	"go.uber.org/zap"
)

type Patient struct{ Ward, Email string }

type desk struct{ out *zap.Logger }

func (d desk) withZap(p Patient, given string) {
	d.out.Info("admitted", zap.String("ward", p.Ward))
	d.out.Info("admitted", zap.String("to", p.Email))   // expect: pii-in-logs
	d.out.Warn("refused", zap.String("password", given)) // expect: pii-in-logs
	d.out.Named("desk").Error("x", zap.Any("who", p))   // expect: pii-in-logs
	d.out.Sugar().Infow("x", "to", p.Email)             // expect: pii-in-logs
	zap.S().Debugf("%s", p.Email)                       // expect: pii-in-logs
	made, _ := zap.NewProduction()
	made.Info(p.Email) // expect: pii-in-logs
}

func withZerolog(ctx context.Context, p Patient, given string) {
	log.Info().Str("ward", p.Ward).Bool("email", p.Email != "").Msg("admitted")
	log.Info().Str("to", p.Email).Msg("admitted")      // expect: pii-in-logs
	log.Ctx(ctx).Warn().Str("password", given).Send()  // expect: pii-in-logs
	log.Error().Interface("who", p).Send()             // expect: pii-in-logs
	made := zerolog.New(os.Stderr).With().Timestamp().Logger()
	made.Debug().Msgf("%s", p.Email) // expect: pii-in-logs
}

func withLogrus(entry *logrus.Entry, p Patient, given string) {
	logrus.WithField("ward", p.Ward).Info("admitted")
	logrus.WithField("password", given).Warn("refused")        // expect: pii-in-logs
	logrus.WithFields(logrus.Fields{"to": p.Email}).Info("x") // expect: pii-in-logs
	logrus.New().Errorf("%v", p)                               // expect: pii-in-logs
	entry.Debugln(p.Email)                                     // expect: pii-in-logs
}
