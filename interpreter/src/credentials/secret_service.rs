//! The Secret Service of Linux and the BSDs: GNOME Keyring, KWallet or KeePassXC.

use std::collections::HashMap;

use secret_service::{EncryptionType, Error, Item, SecretService};

use super::{Entry, SERVICE, StoreError};

pub(super) const NAME: &str = "the Secret Service keyring";

pub(super) fn get(entry: &Entry) -> Result<Option<Vec<u8>>, StoreError> {
    with_service(async |service| match unlocked_items(service, entry).await?.first() {
        Some(item) => item.get_secret().await.map(Some),
        None => Ok(None),
    })
}

pub(super) fn set(entry: &Entry, secret: &[u8]) -> Result<(), StoreError> {
    with_service(async |service| {
        let collection = service.get_default_collection().await?;
        if collection.is_locked().await? {
            (entry.prompting)();
            collection.unlock().await?;
        }
        let label = format!("{SERVICE} token for {}", entry.account);
        collection.create_item(&label, attributes(entry), secret, true, "text/plain").await.map(drop)
    })
}

pub(super) fn delete(entry: &Entry) -> Result<bool, StoreError> {
    with_service(async |service| {
        let items = unlocked_items(service, entry).await?;
        for item in &items {
            item.delete().await?;
        }
        Ok(!items.is_empty())
    })
}

fn attributes(entry: &Entry) -> HashMap<&str, &str> {
    HashMap::from([("service", SERVICE), ("username", &entry.account)])
}

async fn unlocked_items<'a>(service: &'a SecretService<'a>, entry: &Entry) -> Result<Vec<Item<'a>>, Error> {
    let found = service.search_items(attributes(entry)).await?;
    if !found.locked.is_empty() {
        (entry.prompting)();
        service.unlock_all(&found.locked.iter().collect::<Vec<_>>()).await?;
    }
    Ok(found.unlocked.into_iter().chain(found.locked).collect())
}

fn with_service<T>(
    call: impl for<'a> AsyncFnOnce(&'a SecretService<'a>) -> Result<T, Error>,
) -> Result<T, StoreError> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.map_err(|error| StoreError::Failed(error.to_string()))?.block_on(async {
        let service = SecretService::connect(EncryptionType::Dh)
            .await
            .map_err(|_| StoreError::Absent("no Secret Service is running".into()))?;
        call(&service).await.map_err(|error| match error {
            Error::Locked | Error::Prompt | Error::PromptDisconnected => StoreError::Locked,
            Error::NoResult => StoreError::Absent("the Secret Service has no default collection".into()),
            other => StoreError::Failed(other.to_string()),
        })
    })
}
