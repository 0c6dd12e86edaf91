"""The engineer's subcommands. Each imports what it needs when it runs, so that help comes at once."""

from service.commands.backtest import backtest
from service.commands.explain import explain
from service.commands.forecast import forecast
from service.commands.network import set_up
from service.commands.train import train
from service.commands.upload import upload

COMMANDS = (forecast, set_up, upload, train, backtest, explain)
