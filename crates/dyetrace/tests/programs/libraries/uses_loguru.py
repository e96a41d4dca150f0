from loguru import logger
from loguru import logger as journal

billing = logger.bind(area="billing")


@logger.catch
def charge(customer):
    logger.info("charging {}", customer.card_number)  # expect: pii-in-logs
    journal.success("charged {who}", who=customer.email)  # expect: pii-in-logs
    billing.warning(f"declined for {customer.email}")  # expect: pii-in-logs
    billing.info("charged {}", customer.id)
    logger.opt(colors=True).debug(customer.phone)  # expect: pii-in-logs
    logger.log("AUDIT", "{}", customer.ssn)  # expect: pii-in-logs
    with logger.contextualize(who=customer.email):  # expect: pii-in-logs
        logger.info("inside")
    logger.configure(extra={"who": customer.email})  # expect: pii-in-logs


@logger.catch(reraise=True)
def contact_of(customer):
    return customer.email


def remind(customer):
    logger.info(contact_of(customer))  # expect: pii-in-logs
